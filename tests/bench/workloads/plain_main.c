/* Runs the plain C form of a workload for as many scans as its argument says. */
#include "plain.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

uint32_t checksum;
int64_t now;

int main(int count, char **arguments) {
    for (long scans = count > 1 ? strtol(arguments[1], NULL, 10) : 0; scans > 0; scans--, now += 10)
        scan();
    printf("%" PRId32 "\n", (int32_t)checksum);
    return 0;
}
