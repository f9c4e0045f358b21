/* Whether AddressSanitizer watches, which sees only the blocks that malloc gives one by one. */
#pragma once

#if defined(__SANITIZE_ADDRESS__)
#define BFC_SANITIZING 1
#elif defined(__has_feature)
#define BFC_SANITIZING __has_feature(address_sanitizer)
#else
#define BFC_SANITIZING 0
#endif
