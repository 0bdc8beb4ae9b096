// SPDX-License-Identifier: GPL-2.0-or-later
// What the pages of all verbs share.
#ifndef CUPCUT_REPORT_HTML_H
#define CUPCUT_REPORT_HTML_H

#include <stdio.h>

// All up to the heading, which is the name of the file that the page is about.
void html_begin(FILE *out, const char *path, const char *verb);

// Writes any bytes so that they are only ever text.
void html_print_text(FILE *out, const char *text);

#endif
