/* An I/O driver. A simulated oven stands where a real one would read and write its hardware. */
#include <pl7/pl7.h>

#include <stdio.h>

static const float ROOM = 20.0F, AT_FULL_POWER = 320.0F, RESPONSE_A_CYCLE = 0.005F;

static pl7_object door_closed, thermocouple, heater;
static float temperature, power;

static bool open_oven(void) {
    temperature = ROOM;
    return pl7_find("Door_closed", &door_closed) && pl7_find("%IW3.0", &thermocouple) &&
           pl7_find("%QW4.0", &heater);
}

static void read_oven(void) {
    temperature += (ROOM + power * (AT_FULL_POWER - ROOM) - temperature) * RESPONSE_A_CYCLE;
    pl7_set(&door_closed, 0, 1);
    pl7_set(&thermocouple, 0, (int32_t)(temperature * 10.0F));
}

static void write_oven(void) {
    power = (float)pl7_get(&heater, 0) / 1000.0F;
}

static void close_oven(void) {
    printf("the oven is at %.0f degrees, with its heater at %.0f%%\n", temperature, power * 100.0F);
}

const pl7_driver pl7_io_driver = {
    .open = open_oven, .read = read_oven, .write = write_oven, .close = close_oven};
