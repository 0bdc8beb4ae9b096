// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/html.h"

#include <string.h>

static const char opening[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<style>\n"
    "body { font: 15px/1.45 sans-serif; color: #1c2229; background: white; max-width: 1100px;\n"
    "       margin: 0 auto; padding: 1em 1.5em 3em }\n"
    "h1 { font-size: 1.6em; margin-bottom: .1em; overflow-wrap: anywhere }\n"
    "h2 { font-size: 1.2em; margin: 1.6em 0 .5em }\n"
    "h3 { font-size: 1em; margin: 1.4em 0 .3em }\n"
    "svg { display: block; width: 100%; height: auto; min-width: 700px }\n"
    "table { border-collapse: collapse; width: 100%; font-size: 14px }\n"
    "th, td { padding: .3em .55em; text-align: right; border-bottom: 1px solid #dde1e5 }\n"
    "td { white-space: nowrap; font-variant-numeric: tabular-nums }\n"
    "th { white-space: nowrap; vertical-align: bottom; border-bottom-color: #8796a5 }\n"
    "th small, .aside { color: #58636e; font-weight: normal }\n"
    ".text { text-align: left; white-space: normal; padding-left: 1.2em }\n"
    ".wide { overflow: auto }\n"
    ".long { max-height: 30em } .long th { position: sticky; top: 0; background: white }\n"
    ".tiles { display: flex; flex-wrap: wrap; gap: .6em; margin: 1em 0 }\n"
    ".tiles div { flex: 1 1 8em; background: #eef1f4; padding: .6em .9em; border-radius: 4px }\n"
    ".tiles b { display: block; font-size: 1.4em; white-space: nowrap }\n"
    ".warning, .tiles .bad, tr.bad { background: #fdeaea } .warning { padding: .5em .9em }\n"
    "</style>\n";

void html_print_text(FILE *out, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"'", *text))
            fprintf(out, "&#%d;", *text);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
}

void html_begin(FILE *out, const char *path, const char *verb)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    fprintf(out, "%s<title>", opening);
    html_print_text(out, name);
    fprintf(out, " - cupcut %s</title>\n</head>\n<body>\n<h1>", verb);
    html_print_text(out, name);
    fputs("</h1>\n", out);
}
