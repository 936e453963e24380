/* The clients that may connect. IPv4 addresses are kept in their IPv6 form, ::ffff:a.b.c.d. */
#include "services/modbus/service.h"

#include <pl7/literal.h>

#include <arpa/inet.h>
#include <string.h>

enum { MAX_NETWORKS = 64, IPV4_BITS = 32, IPV6_BITS = 128 };

typedef struct Network {
    struct in6_addr address;
    int32_t bits;
} Network;

static Network networks[MAX_NETWORKS];
static size_t network_count;

static struct in6_addr mapped(struct in_addr address) {
    struct in6_addr result = {.s6_addr = {[10] = 0xFF, [11] = 0xFF}};
    memcpy(&result.s6_addr[12], &address, sizeof address);
    return result;
}

static bool read_network(const char *text, size_t length, Network *network) {
    const char *slash = memchr(text, '/', length), *end = text + length;
    char host[INET6_ADDRSTRLEN + 1];
    snprintf(host, sizeof host, "%.*s", (int)((slash ? slash : end) - text), text);
    struct in_addr ipv4;
    const bool is_ipv4 = inet_pton(AF_INET, host, &ipv4) == 1;
    if (is_ipv4)
        network->address = mapped(ipv4);
    else if (inet_pton(AF_INET6, host, &network->address) != 1)
        return false;
    const int64_t width = is_ipv4 ? IPV4_BITS : IPV6_BITS;
    int64_t bits = width;
    if (slash && (pl7_read_integer(slash + 1, (size_t)(end - slash - 1), &bits) || bits > width))
        return false;
    network->bits = (int32_t)(IPV6_BITS - width + bits);
    return true;
}

const char *pl7_modbus_allow(const char *list) {
    do {
        const size_t length = strcspn(list, ",");
        if (network_count == MAX_NETWORKS)
            return "is too long: the most is 64 addresses or networks";
        if (!read_network(list, length, &networks[network_count++]))
            return "is not a list of addresses such as 192.168.1.7,10.0.0.0/8";
        list += length;
    } while (*list++);
    return NULL;
}

static bool holds(const Network *network, const struct in6_addr *address) {
    for (int32_t bit = 0; bit < network->bits; bit++)
        if ((network->address.s6_addr[bit / 8] ^ address->s6_addr[bit / 8]) & 0x80 >> bit % 8)
            return false;
    return true;
}

bool pl7_modbus_is_allowed(const struct sockaddr_storage *peer) {
    const struct in6_addr address = peer->ss_family == AF_INET
                                        ? mapped(((const struct sockaddr_in *)peer)->sin_addr)
                                        : ((const struct sockaddr_in6 *)peer)->sin6_addr;
    for (size_t rank = 0; rank < network_count; rank++)
        if (holds(&networks[rank], &address))
            return true;
    return !network_count;
}
