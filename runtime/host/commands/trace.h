/* The record of changes that --trace writes. */
#ifndef PL7_HOST_TRACE_H
#define PL7_HOST_TRACE_H

#include <pl7/pl7.h>

bool pl7_open_trace(bool may_block);
void pl7_sample_trace(void);
/* In the time of the trace, or -1. */
pl7_time pl7_last_traced_change(void);
bool pl7_close_trace(pl7_time end);

#endif
