/* The I/O driver of an executable that was given none. It is alone in its file so that the linker
 * takes it only then. */
#include <pl7/pl7.h>

const pl7_driver pl7_io_driver = {0};
