/* The extended call interface. Programs include either this header or adabas.h and expect all of
 * the interface from each, so adabas.h holds it. */
#ifndef ADAMINI_ADABASX_H_
#define ADAMINI_ADABASX_H_

#include "adabas.h"

#endif /* ADAMINI_ADABASX_H_ */
