// SPDX-License-Identifier: GPL-2.0-or-later
#include "plant/plant.h"

#include "model/base/units.h"
#include "plant/turret.h"

#define TOP_SPEED 500.0 // turns/s
#define AT_SPEED 0.02

static void mount_blank(struct plant *plant, const struct plant_inputs *in)
{
    shaft_mount(&plant->shaft, in);
    seat_mount(&plant->seat, in);
    plant->peak_power = plant->work = plant->volume = plant->blank_turns = 0;
}

// A new tool, or one that faces a new blank, is on the side of the axis where it stands.
static void take_tool(struct plant *plant, const struct plant_inputs *in, bool new_blank)
{
    struct work_tool *tool = &plant->tool;
    bool fresh = plant_turret_select(tool, in) || new_blank;
    struct work_tip tip = plant_turret_tip(tool, in);
    bool idle = plant->idle_slices == WORK_SLICES || plant->spindle_speed == 0;
    double side = plant_turret_side(tool, tip, &plant->shaft.blank, idle);
    if (fresh) {
        side = tip.x < 0 ? -1 : 1;
        plant->tip = tip;
        plant->idle_slices = WORK_SLICES;
    }
    if (fresh || side != tool->side)
        shaft_forget_tool(&plant->shaft);
    tool->side = side;
}

// Returns the torque, in N m, that the drive spends on the spindle itself.
static double turn_spindle(struct plant *plant, const struct plant_inputs *in, double period)
{
    double wanted = in->spindle_trip ? 0 : clamp(in->spindle_cmd, -TOP_SPEED, TOP_SPEED);
    double most = fabs(in->spindle_accel) * period;
    double before = plant->spindle_speed;
    plant->spindle_speed = clamp(wanted, before - most, before + most);
    plant->spindle_turns += (before + plant->spindle_speed) / 2 * period;
    if (plant->spindle_speed == 0)
        return 0;
    plant->direction = copysign(1, plant->spindle_speed);
    double gain = (fabs(plant->spindle_speed) - fabs(before)) * TURN / period;
    return in->spindle_drag + in->spindle_inertia * gain;
}

static void cut_slice(struct plant *plant, const struct plant_inputs *in, double number,
                      struct work_tip tip)
{
    struct plant_contact *contact = &plant->contact;
    int slice = (int)(number - WORK_SLICES * floor(number / WORK_SLICES));
    contact->count = 0;
    contact->thickest = contact->removal = 0;
    plant->blank_turns += 1.0 / WORK_SLICES;
    plant->tool.turns = floor(plant->blank_turns);
    contact->flank_wear = plant_wear_of(&plant->wear, in);
    if (in->edge_broken)
        shaft_forget_tool(&plant->shaft);
    else if (plant->tool.pins.kind == PLANT_SPHERE)
        seat_cut(&plant->seat, in, &plant->tool, slice, tip, contact);
    else
        shaft_cut(&plant->shaft, in, &plant->tool, slice, tip, contact);
    plant->volume += contact->removal * TURN / WORK_SLICES;
    plant->idle_slices = contact->count > 0 ? 0 : (int)lesser(plant->idle_slices + 1, WORK_SLICES);
}

static bool uses_cup(const struct plant *plant)
{
    return plant_is_cup(&plant->tool.pins) || plant->tool.pins.kind == PLANT_SPHERE;
}

// Cuts each slice that has passed the edge since the spindle stood at `turns_before`, with the tip
// where it was at that instant.
static void cut(struct plant *plant, const struct plant_inputs *in, double turns_before)
{
    double from = turns_before * WORK_SLICES;
    double to = plant->spindle_turns * WORK_SLICES;
    int passed = (int)lesser(fabs(floor(to) - floor(from)), WORK_SLICES);
    struct work_tip now = plant_turret_tip(&plant->tool, in);
    for (int i = 0; i < passed; i++) {
        double number = to > from ? floor(from) + 1 + i : floor(from) - i;
        double share = (number - from) / (to - from);
        struct work_tip tip = {plant->tip.z + share * (now.z - plant->tip.z),
                               plant->tip.x + share * (now.x - plant->tip.x)};
        cut_slice(plant, in, number, tip);
    }
    plant->tip = now;
    if (plant->spindle_speed == 0) {
        plant->load = (struct plant_load){0};
        plant->contact.count = 0;
        plant->contact.thickest = plant->contact.removal = 0;
    } else if (passed > 0) {
        plant->load =
            plant_sum(&plant->contact, in, &plant->tool.pins, fabs(plant->spindle_speed) * TURN,
                      uses_cup(plant) ? plant->cup_speed : 0);
        if (!uses_cup(plant))
            plant->load.cup_drive = plant->load.cup_damping = 0;
    }
}

// The cut brings the cup to speed in less than a period, so the step is implicit.
static void roll_cup(struct plant *plant, const struct plant_inputs *in, double period)
{
    double inertia = greater(in->cup_inertia, 1e-9) / period;
    double push =
        inertia * plant->cup_speed + plant->load.cup_drive * fabs(plant->spindle_speed) * TURN;
    double net = copysign(greater(fabs(push) - fabs(in->bearing_drag), 0), push);
    plant->cup_speed = in->seize ? 0 : net / (inertia + greater(plant->load.cup_damping, 0));
    plant->cup_turns += plant->direction * plant->cup_speed * period / TURN;
}

// Its motor is stiff: the cut does not change its speed.
static void drive_cup(struct plant *plant, const struct plant_inputs *in, double period)
{
    follow(&plant->cup_speed, in->cutter_rpm_cmd * in->drive_share * RPM * TURN,
           greater(in->drive_lag, 0), period);
    if (in->seize)
        plant->cup_speed = 0;
    plant->cup_turns += copysign(1, plant->direction) * plant->cup_speed * period / TURN;
}

static void turn_generating_cutter(struct plant *plant, const struct plant_inputs *in,
                                   double period)
{
    double before = plant->cup_turns;
    follow(&plant->drive_turns, in->cutter_revs_cmd, greater(in->drive_lag, 0), period);
    if (!in->seize)
        plant->cup_turns = plant->drive_turns - in->drive_lost;
    plant->cup_speed = fabs(plant->cup_turns - before) * TURN / period;
}

static void report(struct plant *plant, const struct plant_inputs *in, double period,
                   struct plant_outputs *out)
{
    double speed = fabs(plant->spindle_speed) * TURN;
    out->spindle_rps = plant->spindle_speed;
    out->at_speed =
        fabs(plant->spindle_speed - in->spindle_cmd) <= AT_SPEED * fabs(in->spindle_cmd);
    out->engaged = plant->contact.count > 0;
    out->cutter_rpm = plant->cup_speed / TURN / RPM;
    out->chip_thickness = plant->contact.thickest;
    out->removal_rate = plant->contact.removal * speed / CM3_PER_MINUTE;
    struct plant_vector force = plant->load.force;
    out->force = sqrt(square(force.a) + square(force.r) + square(force.t));
    out->force_axial = -force.a;
    out->force_radial = force.r;
    out->force_tangential = force.t;
    out->torque = plant->load.torque;
    out->power = plant->load.torque * speed;
    out->flank_wear = plant_wear_of(&plant->wear, in);
    out->peak_power = plant->peak_power = greater(out->power, plant->peak_power);
    out->work = plant->work += out->power * period;
    out->volume = plant->volume;
}

void plant_step(struct plant *plant, const struct plant_inputs *in, double period,
                struct plant_outputs *out)
{
    if (!plant->started)
        plant_shape_start(&plant->shaft.shape);
    bool new_blank = !plant->started || (in->stock_new && !plant->stock_new);
    if (new_blank)
        mount_blank(plant, in);
    take_tool(plant, in, new_blank);
    plant->started = true;
    plant->stock_new = in->stock_new;

    double turns_before = plant->spindle_turns;
    double idle_torque = turn_spindle(plant, in, period);
    cut(plant, in, turns_before);
    plant_wear_step(&plant->wear, in, &plant->contact,
                    fabs(plant->spindle_turns - turns_before) * TURN);
    if (plant->tool.pins.kind == PLANT_GENERATING)
        turn_generating_cutter(plant, in, period);
    else if (plant->tool.pins.driven && uses_cup(plant))
        drive_cup(plant, in, period);
    else
        roll_cup(plant, in, period);

    report(plant, in, period, out);
    plant_encoders_step(&plant->encoders, in, plant->spindle_turns, plant->cup_turns, period, out);
    out->load_out = plant_meter_step(&plant->meter, in, plant->load.torque + idle_torque,
                                     fabs(plant->spindle_speed) * TURN, period);
}
