/* Has libmodbus answer a request that has been carried out or refused. */
#include "services/modbus/server.h"

#include <string.h>

enum { EXCEPTION_FLAG = 0x80 };

bool pl7_modbus_reply(pl7_modbus_server *server, pl7_modbus_request *request) {
    if (request->exception) {
        /* libmodbus adds the flag, which would clear one that is already there. */
        request->frame[request->pdu - request->frame] &= (uint8_t)~EXCEPTION_FLAG;
        return modbus_reply_exception(server->context, request->frame, request->exception) > 0;
    }
    const pl7_modbus_range read = request->read;
    if (request->is_bits)
        memcpy(server->bits + read.first, request->result, (size_t)read.count);
    else
        memcpy(server->words + read.first, request->result, (size_t)read.count * sizeof(uint16_t));
    modbus_mapping_t mapping = {.nb_bits = PL7_MODBUS_ADDRESSES,
                                .nb_input_bits = PL7_MODBUS_ADDRESSES,
                                .nb_registers = PL7_MODBUS_ADDRESSES,
                                .nb_input_registers = PL7_MODBUS_ADDRESSES,
                                .tab_bits = server->bits,
                                .tab_input_bits = server->bits,
                                .tab_registers = server->words,
                                .tab_input_registers = server->words};
    return modbus_reply(server->context, request->frame, request->size, &mapping) > 0;
}
