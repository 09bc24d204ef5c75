/** Past one of these a call fails at once and changes nothing. */

/** Bytes in one name (`ENAMETOOLONG`). */
export const MAX_NAME_BYTES = 255;
/** Bytes in one path (`ENAMETOOLONG`). */
export const MAX_PATH_BYTES = 4095;
/** Symbolic links followed in one lookup (`ELOOP`). */
export const MAX_SYMLINKS = 40;
/** Bytes in one file (`EFBIG`). */
export const MAX_FILE_BYTES = Number.MAX_SAFE_INTEGER;
/** Bytes that one `readFile` returns (`ERR_FS_FILE_TOO_LARGE`). */
export const MAX_READ_FILE_BYTES = 2 ** 31 - 1;
/** Open descriptors on one handle (`EMFILE`). */
export const MAX_DESCRIPTORS = 65_536;
/** Bytes that one transaction writes (`E2BIG`). */
export const MAX_TRANSACTION_BYTES = 256 * 1024 * 1024;
/** Bytes in the value of one extended attribute (`E2BIG`). */
export const MAX_XATTR_BYTES = 64 * 1024;
/** Bytes in all the extended attributes of one file (`E2BIG`). */
export const MAX_ALL_XATTR_BYTES = 16 * 1024 * 1024;
