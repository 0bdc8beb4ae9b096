// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/table.h"

const struct heading headings[] = {
    {"Pass", "", PASS_NUMBER, 0, 1, 4, false},
    {"Tool", "", PASS_TOOL, 0, 1, 4, false},
    {"Z from", "mm", PASS_Z_FROM, 1, 1, 0, false},
    {"Z to", "mm", PASS_Z_TO, 1, 1, 7, false},
    {"Dia to", "mm", PASS_DIAMETER_TO, 1, 1, 6, false},
    {"Time", "s", PASS_TIME, 1, 1, 6, false},
    {"Safe feed", "mm", PASS_SAFE_FEED, 3, 1, 0, false},
    {"Saved", "s", PASS_SAVED, 1, 1, 6, false},
    {"Power", "W peak", PASS_PEAK_POWER, 0, 1, 7, false},
    {"Power", "W mean", PASS_MEAN_POWER, 0, 1, 7, false},
    {"Force", "N peak", PASS_PEAK_FORCE, 0, 1, 0, false},
    {"Limit", "% peak", PASS_PEAK_USE, 0, 100, 0, false},
    {"Work", "kJ", PASS_WORK, 1, 1e-3, 7, false},
    {"Shear/rake/flank", "% of work", PASS_SHEAR, 0, 100, 17, false},
    {"Slip", "% mean", PASS_MEAN_SLIP, 1, 100, 7, false},
    {"Slip", "% peak", PASS_PEAK_SLIP, 1, 100, 0, false},
    {"Ruled by", "% of the cut", PASS_LIMIT, 0, 1, 1, true},
    {0},
};

double rounded(double value, int decimals)
{
    double scale = pow(10, decimals);
    return round(value * scale) / scale + 0.0;
}

struct table_cell table_cell(const struct pass *pass, const struct heading *heading)
{
    struct table_cell cell = {"-"};
    const double *figures = pass->figures;
    double value = figures[heading->figure] * heading->scale, work = figures[PASS_WORK];
    bool marked = heading->figure == PASS_NUMBER && figures[PASS_GAP] != 0;
    if (heading->figure == PASS_LIMIT)
        snprintf(cell.text, sizeof cell.text, "%s %.0f%%", limit_text((int)value),
                 100 * figures[PASS_LIMIT_SHARE]);
    else if (heading->figure == PASS_SHEAR && work > 0)
        snprintf(cell.text, sizeof cell.text, "%.0f / %.0f / %.0f", value / work,
                 100 * figures[PASS_RAKE] / work, 100 * figures[PASS_FLANK] / work);
    else if (heading->figure != PASS_SHEAR && !isnan(value))
        snprintf(cell.text, sizeof cell.text, "%s%.*f", marked ? "*" : "", heading->decimals,
                 rounded(value, heading->decimals));
    return cell;
}
