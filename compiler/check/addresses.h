/* Addresses, and the areas that they lie in. */
#ifndef CHECK_ADDRESSES_H
#define CHECK_ADDRESSES_H

#include "check/checker.h"

bool read_address(Checker *checker, const Node *node, pl7_address *address);
Type type_of_address(const pl7_address *address);
Place *check_address(Checker *checker, const Node *node);
/* Checks that the place lies in its area, or makes the area grow to hold it. */
bool fit_in_area(Checker *checker, const Place *place, Span span);
Area *find_channel_area(Checker *checker, const pl7_address *address, Span span);
void check_channel_tables(Checker *checker);

#endif
