// SPDX-License-Identifier: GPL-2.0-or-later
#include "plant/edge.h"

#include "model/base/units.h"

// What is the same all along the edge.
struct law {
    const struct plant_inputs *in;
    double cup_radius; // mm
    double flank_load; // N/mm
    double spindle_speed, cup_speed;
    double rake, sin_rake, cos_rake; // the first in degrees
};

static double dot(struct plant_vector x, struct plant_vector y)
{
    return x.a * y.a + x.r * y.r + x.t * y.t;
}

static struct plant_vector cross(struct plant_vector x, struct plant_vector y)
{
    return (struct plant_vector){x.r * y.t - x.t * y.r, x.t * y.a - x.a * y.t,
                                 x.a * y.r - x.r * y.a};
}

static struct plant_vector scaled(struct plant_vector x, double by)
{
    return (struct plant_vector){x.a * by, x.r * by, x.t * by};
}

static struct plant_vector plus(struct plant_vector x, double by, struct plant_vector y)
{
    return (struct plant_vector){x.a + by * y.a, x.r + by * y.r, x.t + by * y.t};
}

// Kienzle's law: N on this piece, at a cutting speed in mm/s. Single precision is twice as fast.
static double cutting_force(const struct law *law, const struct plant_piece *piece, double speed)
{
    const struct plant_inputs *in = law->in;
    if (piece->chip <= 0)
        return 0;
    double force = in->kc * piece->hardness * (1 - law->rake / 100) * piece->length *
                   powf((float)piece->chip, (float)(1 - in->mc));
    if (in->speed_exponent == 0)
        return force;
    double relative_speed = greater(speed / METRE_PER_MINUTE, 10) / 100;
    return force * powf((float)relative_speed, (float)in->speed_exponent);
}

static void add_piece(struct plant_load *sum, const struct law *law,
                      const struct plant_piece *piece)
{
    const struct plant_inputs *in = law->in;
    // The material's motion, in mm per radian of the spindle, along the edge and across it.
    struct plant_vector motion = {0, -piece->place.t, piece->place.r};
    double along = dot(motion, piece->tangent);
    struct plant_vector crossing = plus(motion, -along, piece->tangent);
    double across = sqrt(dot(crossing, crossing) + 1e-18);
    crossing = scaled(crossing, 1 / across);
    struct plant_vector normal = cross(piece->tangent, crossing);
    normal = scaled(normal, copysign(1, dot(normal, piece->away)));

    double speed = across * law->spindle_speed;
    double pull = along * in->rolling_factor;
    double slip = pull * law->spindle_speed - law->cup_radius * law->cup_speed;
    double per_sliding = 1 / sqrt(square(speed) + square(slip) + 1e-12);
    double cos_flow = speed * per_sliding;

    double cutting = cutting_force(law, piece, speed);
    double pressing = cutting * (law->cos_rake - in->thrust_ratio * law->sin_rake);
    double rubbing = cutting * (law->sin_rake + in->thrust_ratio * law->cos_rake);
    double flank = law->flank_load * piece->length;
    double flank_rubbing = in->flank_friction * flank;
    double grip = (rubbing + flank_rubbing) * per_sliding; // N per mm/s of slip

    struct plant_vector force = scaled(piece->tangent, grip * slip);
    force =
        plus(force, pressing * law->cos_rake + (rubbing * law->sin_rake + flank_rubbing) * cos_flow,
             crossing);
    force =
        plus(force, rubbing * cos_flow * law->cos_rake - pressing * law->sin_rake + flank, normal);
    sum->force = plus(sum->force, 1, force);
    sum->torque += dot(force, motion);
    sum->cup_drive += grip * pull;
    sum->cup_damping += grip;
}

struct plant_load plant_sum(const struct plant_contact *contact, const struct plant_inputs *in,
                            const struct plant_tool *tool, double spindle_speed, double cup_speed)
{
    struct plant_load sum = {0};
    if (contact->count == 0)
        return sum;
    struct law law = {.in = in,
                      .cup_radius = tool->cutter_diameter / 2,
                      .flank_load = in->flank_load + contact->flank_wear,
                      .spindle_speed = spindle_speed,
                      .cup_speed = cup_speed,
                      .rake = tool->rake,
                      .sin_rake = sin(tool->rake * DEGREE),
                      .cos_rake = cos(tool->rake * DEGREE)};
    for (int i = 0; i < contact->count; i++)
        add_piece(&sum, &law, &contact->pieces[i]);
    sum.torque /= METRE;
    sum.cup_drive *= law.cup_radius / METRE;
    sum.cup_damping *= square(law.cup_radius) / METRE;
    return sum;
}

double plant_hardness(const struct plant_inputs *in, double z_low, double z_high)
{
    double from = in->hard_from * in->mm_per_unit;
    double to = in->hard_to * in->mm_per_unit;
    double overlap = lesser(z_high, greater(from, to)) - greater(z_low, lesser(from, to));
    if (overlap <= 0)
        return in->hardness;
    return in->hardness * (1 + (in->hard_factor - 1) * overlap / (z_high - z_low));
}
