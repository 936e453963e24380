/* The storage of the system objects. */
#include <pl7/system.h>

pl7_system_objects pl7_system;
pl7_time pl7_now;
