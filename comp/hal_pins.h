// SPDX-License-Identifier: GPL-2.0-or-later
// The only file that knows HAL's pin API, which differs between LinuxCNC 2.9 and 2.10.
#ifndef CUPCUT_HAL_PINS_H
#define CUPCUT_HAL_PINS_H

#include <hal.h>
#include <rtapi.h>
#include <rtapi_errno.h>

#include "model/base/pin_table.h"

#if defined(HAL_API_VERSION) || defined(HAL_BOOL)
#define MOTION_CLIPS_FEED_AT_ONE false // motion.adaptive-feed
union pin_ref {
    hal_bool_t bit;
    hal_sint_t s32;
    hal_real_t real;
};
#define PIN_READ(getter, ref) getter(ref)
#define PIN_WRITE(setter, ref, value) setter(ref, value)
#define PIN_NEW(new_api, old_api, id, direction, ref, ...) \
    new_api(id, direction, ref, 0, __VA_ARGS__)
#else
#define MOTION_CLIPS_FEED_AT_ONE true
union pin_ref {
    hal_bit_t *bit;
    hal_s32_t *s32;
    hal_float_t *real;
};
#define PIN_READ(getter, ref) (*(ref))
#define PIN_WRITE(setter, ref, value) (*(ref) = (value))
#define PIN_NEW(new_api, old_api, id, direction, ref, ...) old_api(direction, ref, id, __VA_ARGS__)
#endif

#define GET_BIT(ref) PIN_READ(hal_get_bool, (ref).bit)
#define GET_S32(ref) PIN_READ(hal_get_si32, (ref).s32)
#define GET_FLOAT(ref) PIN_READ(hal_get_real, (ref).real)
#define SET_BIT(ref, value) PIN_WRITE(hal_set_bool, (ref).bit, value)
#define SET_S32(ref, value) PIN_WRITE(hal_set_si32, (ref).s32, value)
#define SET_FLOAT(ref, value) PIN_WRITE(hal_set_real, (ref).real, value)

// One table's pins in one instance.
struct pin_bank {
    const struct pin_table *table;
    union pin_ref *refs; // in HAL's memory
};

static inline void pins_read(const struct pin_bank *bank, void *record)
{
    for (int i = 0; i < bank->table->count; i++) {
        const struct pin_row *row = &bank->table->rows[i];
        void *field = (char *)record + row->offset;
        if (row->type == PIN_FLOAT)
            *(pin_FLOAT *)field = GET_FLOAT(bank->refs[i]);
        else if (row->type == PIN_BIT)
            *(pin_BIT *)field = GET_BIT(bank->refs[i]);
        else
            *(pin_S32 *)field = GET_S32(bank->refs[i]);
    }
}

static inline void pins_write(const struct pin_bank *bank, const void *record)
{
    for (int i = 0; i < bank->table->count; i++) {
        const struct pin_row *row = &bank->table->rows[i];
        const void *field = (const char *)record + row->offset;
        if (row->type == PIN_FLOAT)
            SET_FLOAT(bank->refs[i], *(const pin_FLOAT *)field);
        else if (row->type == PIN_BIT)
            SET_BIT(bank->refs[i], *(const pin_BIT *)field);
        else
            SET_S32(bank->refs[i], *(const pin_S32 *)field);
    }
}

// The same two for a list of pins, unrolled: no table to fetch and no type to test, for a module
// whose time per period counts. `record` is a pointer, and the list must be the bank's own.
#define PINS_READ(LIST, bank, record) PINS_EACH(LIST, PIN_READ_ROW, bank, record)
#define PINS_WRITE(LIST, bank, record) PINS_EACH(LIST, PIN_WRITE_ROW, bank, record)
#define PINS_EACH(LIST, ROW, bank, record) \
    do { \
        const union pin_ref *ref = (bank)->refs; \
        __typeof__(record) values = (record); \
        LIST(ROW) \
    } while (0)
#define PIN_READ_ROW(type, field, ...) values->field = GET_##type(*ref++);
#define PIN_WRITE_ROW(type, field, ...) SET_##type(*ref++, values->field);

static inline int pin_export(int id, hal_pin_dir_t direction, union pin_ref *ref,
                             const char *instance, const struct pin_row *row)
{
    if (row->type == PIN_FLOAT)
        return PIN_NEW(hal_pin_new_real, hal_pin_float_newf, id, direction, &ref->real, "%s.%s",
                       instance, row->name);
    if (row->type == PIN_BIT)
        return PIN_NEW(hal_pin_new_bool, hal_pin_bit_newf, id, direction, &ref->bit, "%s.%s",
                       instance, row->name);
    return PIN_NEW(hal_pin_new_si32, hal_pin_s32_newf, id, direction, &ref->s32, "%s.%s", instance,
                   row->name);
}

// Makes the table's pins, and sets them and `record` to their initial values. Returns 0 or -errno.
static inline int pins_export(struct pin_bank *bank, const struct pin_table *table, int id,
                              hal_pin_dir_t direction, const char *instance, void *record)
{
    bank->table = table;
    bank->refs = hal_malloc((long)(table->count * sizeof *bank->refs));
    if (!bank->refs)
        return -ENOMEM;
    for (int i = 0; i < table->count; i++) {
        int status = pin_export(id, direction, &bank->refs[i], instance, &table->rows[i]);
        if (status < 0)
            return status;
    }
    pin_table_initialise(table, record);
    pins_write(bank, record);
    return 0;
}

#endif
