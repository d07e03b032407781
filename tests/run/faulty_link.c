/* A link library without the control API. The ISN of an L1 chooses what it does wrong. */
#include <unistd.h>

#include "api/include/adabas.h"

int adabasx(ACBX* acbx, int count, ABD** abds) {
  acbx->acbxrsp = 0;
  acbx->acbxisq = acbx->acbxdbid;
  if (count < 2) return 0;
  char* format = abds[0]->abdaddr;
  char* record = abds[1]->abdaddr;
  switch (acbx->acbxisn) {
    case 1:
      record[abds[1]->abdsize] = 0;
      break;
    case 2:
      format[0] = 0;
      break;
    case 3:
      acbx->acbxuser[15] = 0;
      break;
    case 4:
      acbx->acbxfnr = 0;
      break;
    case 5:
      abds[1]->abdsize = 1;
      break;
    case 6:
      (&acbx->acbxtyp)[sizeof *acbx] = 0;
      break;
    case 7:
      pause();
      break;
    default:
      break;
  }
  return 0;
}

int adabas(void* control_block, ...) { return control_block == 0; }

int lnk_set_adabas_id(unsigned char* id) { return id == 0; }
