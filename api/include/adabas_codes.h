/* Names for return values, command options and response codes. Include adabas.h, not this. */
#ifndef ADAMINI_ADABAS_CODES_H_
#define ADAMINI_ADABAS_CODES_H_

/* What adabas() and adabasx() return. The vendor's values for the failures are not published. */
#define ADA_SUCCESS 0
#define ADA_ERROR (-1)
#define ADA_DRVERR (-2)

/* What a user exit returns. The vendor's value for the second is not published. */
#define XAUEX_OK 0
#define XAUEX_IGNORE 1

/* Command options. */
#define ADA_KEEP_ISN 'H'
#define ADA_RESTRICTED 'R'
#define ADA_RETURN_OPT 'R'
#define ADA_MULTI_FETCH 'M'
#define ADA_MRSP_FETCH 'O'
#define ADA_HOLD_ISN 'H'
#define ADA_IFBPOOL 'F'
#define ADA_SCTABLE 'S'
#define ADA_ISNTAB 'I'
#define ADA_USRDSYSF 'E'
#define ADA_GET_NEXT 'N'
#define ADA_ISN_SEQ 'I'
#define ADA_USRVALUE 'V'
#define ADA_ASCEND 'A'
#define ADA_DESCEND 'D'
#define ADA_AND_ISN 'D'
#define ADA_OR_ISN 'O'
#define ADA_NOT_ISN 'N'
#define ADA_LF_SSP 'S'

/* The vendor's values for these are not published. They only let programs compile. */
#define ADA_READ_OPT 'r'
#define ADA_RREAD_OPT 'q'
#define ADA_SORTED_LIST 's'
#define ADA_GLOBID 'g'
#define ADA_MC_SHORT 'm'
#define ADA_ENCINV 30

/* Response codes; `adamini explain N` says what each means. */
#define ADA_NORMAL 0
#define ADA_ISNNS 1
#define ADA_FNCMP 2
#define ADA_EOF 3
#define ADA_TABT 9
#define ADA_SUBCMD 16
#define ADA_INFIN 17
#define ADA_FICHA 18
#define ADA_ACCUS 19
#define ADA_INCID 20
#define ADA_IUCID 21
#define ADA_CMDINV 22
#define ADA_ISNSV 23
#define ADA_BUISN 24
#define ADA_ISNLL 25
#define ADA_BLISN 26
#define ADA_DUPVAL 27
#define ADA_IADD1 28
#define ADA_MVOPT 29
#define ADA_SYNTX 40
#define ADA_ERFBU 41
#define ADA_DESDE 43
#define ADA_FBUSU 44
#define ADA_FCOVL 45
#define ADA_MISFB 46
#define ADA_NISNOV 47
#define ADA_FUNAV 48
#define ADA_CORTL 49
#define ADA_SYRBO 50
#define ADA_INVRB 51
#define ADA_DRBVB 52
#define ADA_RBTS 53
#define ADA_RBTL 54
#define ADA_IFCTE 55
#define ADA_IVTL 56
#define ADA_DSPEC 57
#define ADA_SYSBU 60
#define ADA_ERSBU 61
#define ADA_LSPEC 62
#define ADA_UCIDS 63
#define ADA_NSUQU 72
#define ADA_NSWRK 73
#define ADA_NTWRK 74
#define ADA_EXOVFCB 75
#define ADA_OVIDX 76
#define ADA_NSAAD 77
#define ADA_OVFST 78
#define ADA_HYXNA 79
#define ADA_HYISN 83
#define ADA_OVDVT 85
#define ADA_HYPERR 86
#define ADA_COLERR 87
#define ADA_INMEM 88
#define ADA_UNIQD 98
#define ADA_IOERR 99
#define ADA_INVIS 113
#define ADA_INVRF 114
#define ADA_LOBERR 132
#define ADA_NLOCK 144
#define ADA_ALOCK 145
#define ADA_BSPEC 146
#define ADA_UBNAC 147
#define ADA_ANACT 148
#define ADA_SYSCE 149
#define ADA_NUCLI 150
#define ADA_NSACQ 151
#define ADA_IUBSZ 152
#define ADA_PENDI 153
#define ADA_CANCL 154
#define ADA_PRE 155
#define ADA_POST 156
#define ADA_BPMFU 162
#define ADA_NODESC 165
#define ADA_NODV 166
#define ADA_UQDV 167
#define ADA_INRAB 170
#define ADA_ISNVAL 172
#define ADA_DARAB 173
#define ADA_INVLIST 176
#define ADA_MISAC 177
#define ADA_ETDAT 182
#define ADA_SECUR 200
#define ADA_INVPWD 201
#define ADA_NFPWD 202
#define ADA_PWDINU 204
#define ADA_BLOST 210
#define ADA_RMUTI 211
#define ADA_NOTYET 212
#define ADA_XA_PROTO 230
#define ADA_LODUEX 241
#define ADA_ALLOC 242
#define ADA_GCBEX 243
#define ADA_UTUCB 245
#define ADA_OVUCB 246
#define ADA_IDUCB 247
#define ADA_FCTNY 250
#define ADA_IUCAL 251
#define ADA_CALLINV 252
#define ADA_SYLOD 253
#define ADA_BPOLL 255

#endif /* ADAMINI_ADABAS_CODES_H_ */
