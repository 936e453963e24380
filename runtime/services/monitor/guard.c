/* Tells the monitor's own page and its user from other sites and other people. */
#include "services/monitor/monitor.h"

#include <arpa/inet.h>
#include <string.h>
#include <unistd.h>

static bool is_own_address(const char *name, bool is_v6) {
    uint8_t bytes[sizeof(struct in6_addr)];
    if (inet_pton(is_v6 ? AF_INET6 : AF_INET, name, bytes) != 1)
        return false;
    return *pl7_monitor.token ||
           (is_v6 ? memcmp(bytes, &in6addr_loopback, sizeof bytes) == 0 : bytes[0] == 127);
}

static bool is_machine_name(const char *name) {
    char machine[PL7_MONITOR_NAME_SIZE] = "";
    gethostname(machine, sizeof machine - 1);
    const size_t length = strlen(machine);
    return length && strncasecmp(name, machine, length) == 0 &&
           (!name[length] || strcasecmp(name + length, ".local") == 0);
}

/* Another site can make its own name resolve to this machine, but the browser still sends that
 * name. The port is left free, for tunnels. */
bool pl7_monitor_is_own_host(const char *host) {
    if (!host)
        return false;
    const bool is_v6 = *host == '[';
    const size_t length = strcspn(host + is_v6, is_v6 ? "]" : ":");
    const char *rest = host + is_v6 + length;
    char name[PL7_MONITOR_NAME_SIZE];
    if (length >= sizeof name || (is_v6 && *rest++ != ']') ||
        (*rest && (*rest != ':' || rest[1 + strspn(rest + 1, "0123456789")])))
        return false;
    snprintf(name, sizeof name, "%.*s", (int)length, host + is_v6);
    return is_own_address(name, is_v6) || strcasecmp(name, "localhost") == 0 ||
           strcasecmp(name, pl7_monitor.host) == 0 ||
           (pl7_monitor.public_name && strcasecmp(name, pl7_monitor.public_name) == 0) ||
           (*pl7_monitor.token && is_machine_name(name));
}

/* Only browsers send an origin. It is https behind a proxy. */
bool pl7_monitor_is_own_origin(const char *origin, const char *host) {
    return !origin || (strncmp(origin, "http://", 7) == 0 && strcasecmp(origin + 7, host) == 0) ||
           (strncmp(origin, "https://", 8) == 0 && strcasecmp(origin + 8, host) == 0);
}

/* In a time that does not tell how much of it is right. */
bool pl7_monitor_is_token(const char *text) {
    char padded[sizeof pl7_monitor.token] = "";
    snprintf(padded, sizeof padded, "%s", text ? text : "");
    volatile uint8_t difference = 0;
    for (size_t rank = 0; rank < sizeof padded; rank++)
        difference |= (uint8_t)(padded[rank] ^ pl7_monitor.token[rank]);
    return *pl7_monitor.token && !difference;
}
