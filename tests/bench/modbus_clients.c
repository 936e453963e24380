/* usage: modbus_clients PORT COUNT
 * Clients that each read 100 registers again as soon as they are answered, until the server ends.
 * Prints the requests per second. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include <arpa/inet.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { MOST_CLIENTS = 128, REGISTERS = 100, ANSWER_SIZE = 9 + 2 * REGISTERS, MOST_TRIES = 500 };

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int connect_once_it_listens(uint16_t port) {
    const struct sockaddr_in server = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        const int client = socket(AF_INET, SOCK_STREAM, 0);
        if (connect(client, (const struct sockaddr *)&server, sizeof server) == 0)
            return client;
        close(client);
        poll(NULL, 0, 10);
    }
    perror("connect");
    exit(EXIT_FAILURE);
}

static bool ask(int client) {
    static const uint8_t REQUEST[] = {0, 1, 0, 0, 0, 6, 255, 3, 0, 0, 0, REGISTERS};
    return send(client, REQUEST, sizeof REQUEST, MSG_NOSIGNAL) == sizeof REQUEST;
}

static bool hear(int client) {
    uint8_t answer[ANSWER_SIZE];
    return recv(client, answer, sizeof answer, MSG_WAITALL) == sizeof answer;
}

int main(int word_count, char **words) {
    const size_t count = word_count == 3 ? strtoul(words[2], NULL, 10) : 0;
    if (count < 1 || count > MOST_CLIENTS)
        return EXIT_FAILURE;
    struct pollfd clients[MOST_CLIENTS];
    for (size_t rank = 0; rank < count; rank++) {
        clients[rank] = (struct pollfd){
            connect_once_it_listens((uint16_t)strtoul(words[1], NULL, 10)), POLLIN, 0};
        ask(clients[rank].fd);
    }
    const double start = seconds();
    uint64_t answers = 0;
    for (bool is_served = true; is_served && poll(clients, count, -1) > 0;) {
        for (size_t rank = 0; is_served && rank < count; rank++) {
            if (clients[rank].revents) {
                is_served = hear(clients[rank].fd) && ask(clients[rank].fd);
                answers += is_served;
            }
        }
    }
    printf("%.0f\n", (double)answers / (seconds() - start));
    return EXIT_SUCCESS;
}
