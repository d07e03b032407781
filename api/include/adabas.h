/* The Adabas call interface: control blocks, buffer descriptions and entry points, under the names
 * that programs written for the vendor's link library use. Valid C89 and C++.
 *
 * Integers are in the machine's byte order. A number that opens a comment is the member's offset.
 */
#ifndef ADAMINI_ADABAS_H_
#define ADAMINI_ADABAS_H_

#include <string.h>

#include "adabas_codes.h"

#ifdef __cplusplus
extern "C" {
#endif

__extension__ typedef unsigned long long adamini_uint64;

/* The classic control block (ACB), 80 bytes. */

#define L_CID 4
#define CB_L_AD1 8
#define CB_L_AD2 4
#define CB_L_AD3 8
#define CB_L_AD4 8
#define CB_L_AD5 8

/* The order of the five buffers in a call. */
#define CB_FBID 0
#define CB_RBID 1
#define CB_SBID 2
#define CB_VBID 3
#define CB_IBID 4

typedef struct cb_par {
  unsigned char cb_call_type;     /*  0 where database ID and file number are: see CB_SET_FD */
  unsigned char cb_reserved;      /*  1 */
  unsigned char cb_cmd_code[2];   /*  2 */
  unsigned char cb_cmd_id[L_CID]; /*  4 four bytes 0xFF ask for a generated ID */
  union {
    struct {
      unsigned char x_cb_file_nr; /*  8 */
      unsigned char x_cb_db_id;   /*  9 */
    } x_un;
    unsigned short x_alt_cb_file_nr; /*  8 for call type 0x30 */
  } cb_un;
  unsigned short cb_return_code;   /* 10 for call type 0x30 it brings the database ID in */
  unsigned int cb_isn;             /* 12 */
  unsigned int cb_isn_ll;          /* 16 ISN lower limit */
  unsigned int cb_isn_quantity;    /* 20 */
  unsigned short cb_fmt_buf_lng;   /* 24 */
  unsigned short cb_rec_buf_lng;   /* 26 */
  unsigned short cb_sea_buf_lng;   /* 28 */
  unsigned short cb_val_buf_lng;   /* 30 */
  unsigned short cb_isn_buf_lng;   /* 32 */
  unsigned char cb_cop1;           /* 34 */
  unsigned char cb_cop2;           /* 35 */
  unsigned char cb_add1[CB_L_AD1]; /* 36 descriptor names; the ETID of an OP */
  unsigned char cb_add2[CB_L_AD2]; /* 44 two record lengths; on error field name and subcode */
  unsigned char cb_add3[CB_L_AD3]; /* 48 password */
  unsigned char cb_add4[CB_L_AD4]; /* 56 cipher code */
  unsigned char cb_add5[CB_L_AD5]; /* 64 format ID */
  unsigned int cb_cmd_time;        /* 72 in units of 16 microseconds */
  unsigned char cb_user_area[4];   /* 76 */
} CB_PAR;

#define cb_file_nr cb_un.x_un.x_cb_file_nr
#define cb_db_id cb_un.x_un.x_cb_db_id
#define alt_cb_file_nr cb_un.x_alt_cb_file_nr
#define alt_cb_db_id cb_return_code

/* Whether the block has the two-byte form of database ID and file number. */
#define CB_PHYS_FILE_NR(cb) ((cb)->cb_call_type == 0x30)

/* Addresses a database and a file. Numbers below 256 take the one-byte form, which lasts from call
 * to call; the two-byte form is used up by a call and must be set again. */
#define CB_SET_FD(cb, dbid, fnr)                                   \
  do {                                                             \
    CB_PAR* const adamini_cb_ = (cb);                              \
    const unsigned adamini_db_ = (unsigned)(dbid);                 \
    const unsigned adamini_file_ = (unsigned)(fnr);                \
    if (adamini_db_ < 256 && adamini_file_ < 256) {                \
      adamini_cb_->cb_call_type = 0;                               \
      adamini_cb_->cb_db_id = (unsigned char)adamini_db_;          \
      adamini_cb_->cb_file_nr = (unsigned char)adamini_file_;      \
    } else {                                                       \
      adamini_cb_->cb_call_type = 0x30;                            \
      adamini_cb_->alt_cb_db_id = (unsigned short)adamini_db_;     \
      adamini_cb_->alt_cb_file_nr = (unsigned short)adamini_file_; \
    }                                                              \
  } while (0)

/* The extended control block (ACBX). */

#define L_ACBX 192

typedef struct acbx {
  unsigned char acbxtyp;        /*   0 */
  unsigned char acbxrsv1;       /*   1 */
  unsigned char acbxver[2];     /*   2 "F2" */
  unsigned short acbxlen;       /*   4 L_ACBX */
  unsigned char acbxcmd[2];     /*   6 */
  unsigned short acbxrsv2;      /*   8 */
  unsigned short acbxrsp;       /*  10 response code */
  unsigned char acbxcid[L_CID]; /*  12 */
  unsigned int acbxdbid;        /*  16 */
  unsigned int acbxfnr;         /*  20 */
  adamini_uint64 acbxisn;       /*  24 */
  adamini_uint64 acbxisl;       /*  32 ISN lower limit */
  adamini_uint64 acbxisq;       /*  40 ISN quantity */
  unsigned char acbxcop1;       /*  48 */
  unsigned char acbxcop2;       /*  49 */
  unsigned char acbxcop3;       /*  50 */
  unsigned char acbxcop4;       /*  51 */
  unsigned char acbxcop5;       /*  52 */
  unsigned char acbxcop6;       /*  53 */
  unsigned char acbxcop7;       /*  54 */
  unsigned char acbxcop8;       /*  55 */
  unsigned char acbxadd1[8];    /*  56 */
  unsigned char acbxadd2[4];    /*  64 */
  unsigned char acbxadd3[8];    /*  68 password */
  unsigned char acbxadd4[8];    /*  76 cipher code */
  unsigned char acbxadd5[8];    /*  84 format ID */
  unsigned char acbxadd6[8];    /*  92 */
  unsigned char acbxrsv3[4];    /* 100 */
  adamini_uint64 acbxerra;      /* 104 offset of the error in its buffer */
  unsigned char acbxerrb[2];    /* 112 field in error */
  unsigned short acbxerrc;      /* 114 subcode */
  unsigned char acbxerrd;       /* 116 type of the buffer in error */
  unsigned char acbxerre;       /* 117 */
  unsigned short acbxerrf;      /* 118 which buffer of that type */
  unsigned short acbxsubr;      /* 120 a subcomponent's response, */
  unsigned short acbxsubs;      /* 122 subcode */
  unsigned char acbxsubt[4];    /* 124 and text */
  adamini_uint64 acbxlcmp;      /* 128 compressed record length */
  adamini_uint64 acbxldec;      /* 136 length of all data returned */
  adamini_uint64 acbxcmdt;      /* 144 command time, in 1/4096 microseconds */
  unsigned char acbxuser[16];   /* 152 */
  adamini_uint64 acbxsesstime;  /* 168 */
  unsigned char acbxrsv4[16];   /* 176 */
} ACBX, *PACBX;

/* Makes an empty ACBX of raw memory. */
#define SETACBX(block)                       \
  do {                                       \
    ACBX* const adamini_acbx_ = (block);     \
    memset(adamini_acbx_, 0, L_ACBX);        \
    memcpy(adamini_acbx_->acbxver, "F2", 2); \
    adamini_acbx_->acbxlen = L_ACBX;         \
  } while (0)

/* An Adabas buffer description (ABD). */

#define L_ABD 48

/* abdid */
#define ABDQFB 'F'
#define ABDQRB 'R'
#define ABDQSB 'S'
#define ABDQVB 'V'
#define ABDQIB 'I'
#define ABDQMB 'M'
#define ABDQPB 'P'
#define ABDQUI 'U'

/* abdloc */
#define ABDQSTD ' ' /* the buffer follows the ABD; zero means the same */
#define ABDQIND 'I' /* the buffer is at abdaddr */

typedef struct abd {
  unsigned short abdlen;    /*  0 L_ABD */
  unsigned char abdver[2];  /*  2 "G2" */
  unsigned char abdid;      /*  4 */
  unsigned char abdrsv1;    /*  5 */
  unsigned char abdloc;     /*  6 */
  unsigned char abdrsv2[9]; /*  7 */
  adamini_uint64 abdsize;   /* 16 capacity */
  adamini_uint64 abdsend;   /* 24 bytes sent */
  adamini_uint64 abdrecv;   /* 32 bytes received */
  void* abdaddr;            /* 40 */
} ABD, *PABD;

/* Makes an empty ABD of raw memory. */
#define SETABD(block)                      \
  do {                                     \
    ABD* const adamini_abd_ = (block);     \
    memset(adamini_abd_, 0, L_ABD);        \
    memcpy(adamini_abd_->abdver, "G2", 2); \
    adamini_abd_->abdlen = L_ABD;          \
  } while (0)

/* The Adabas ID, which names a user. Level 2 ends before the timestamp. */

#define L_ANID 8
#define L_USER 8
#define ADA_SLEVEL_2 2
#define ADA_SLEVEL_3 3

typedef struct adaid {
  unsigned short s_level;       /*  0 */
  unsigned short s_size;        /*  2 */
  unsigned char s_node[L_ANID]; /*  4 */
  unsigned char s_user[L_USER]; /* 12 */
  unsigned int s_pid;           /* 20 */
  adamini_uint64 s_timestamp;   /* 24 */
} ADAID_T;

#pragma GCC visibility push(default)

/* One call, in either form; both return 0 once the control block holds a response:
 *
 *   adabas(&acb, format, record, search, value, isn);   NULL for an unused buffer
 *   adabas(&acbx, abd_count, abd_list);                 as adabasx() */
int adabas(void* control_block, ...);

int adabasx(ACBX* control_block, int abd_count, ABD** abd_list);

/* The ADAID_T under which this thread makes its calls. */
int lnk_set_adabas_id(unsigned char* id);
int lnk_get_adabas_id(int size, unsigned char* id);

/* Credentials for the next OP on a database. */
int lnk_set_uid_pw(int dbid, char* user, char* password);

/* Link settings. */
int AdaSetTimeout(int dbid, int seconds);
int AdaSetParameter(char* text);
int AdaSetSaf(void* credentials);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* ADAMINI_ADABAS_H_ */
