// The path of one particle through the grid. Each component of the velocity is linear between its
// own two faces, and the path is integrated exactly from face to face (Pollock 1988). The motion
// then preserves air mass, so particles do not cluster, and a step may cross any number of cells.
#pragma once

#include "microphysics/physics/elementary.hpp"
#include "microphysics/sdm/particles/layout.hpp"

namespace mizzle::sdm {

/// A cell's flow in cells per second: u + du x and w + dw z.
struct CellFlow {
  float u, du, w, dw;

  MIZZLE_HOST_DEVICE float across(float x) const { return u + du * x; }
  MIZZLE_HOST_DEVICE float up(float z) const { return w + dw * z; }

  /// The longest time for which the series below hold.
  MIZZLE_HOST_DEVICE float horizon() const {
    return 0.5F / physics::larger(physics::larger(std::abs(du), std::abs(dw)), 1e-30F);
  }
};

/// (exp(strain t) - 1) / strain: how far a unit speed carries in a time t.
MIZZLE_HOST_DEVICE float stretched_time(float strain, float time) {
  return time * physics::polynomial(strain * time, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120,
                                    1.0 / 720, 1.0 / 5040);
}

/// The inverse of stretched_time.
MIZZLE_HOST_DEVICE float unstretched_time(float strain, float stretched) {
  const float growth = physics::clamped(strain * stretched, -0.4F, 0.7F);
  const float inverse = 1 / (2 + growth);
  const float s = growth * inverse;
  return stretched * inverse * physics::polynomial(s * s, 2.0, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9);
}

struct Track {
  float x;
  float z;
  float fall;  ///< cells per second
  float time;  ///< still to go
  int column;
  int level;
};

struct Point {
  float x, z;
};

/// A position is a float, so a move of less than half its last place would be lost in every step.
/// Adding this times the position's power of two before rounding makes such moves add up. It goes
/// evenly over +-2^-24 from step to step, by the golden ratio.
inline float dither_of(std::uint64_t step) {
  constexpr std::uint32_t golden = 0x9e3779b9;
  return (uniform_fraction(static_cast<std::uint32_t>(step) * golden) - 0.5F) * 0x1.fffffp-24F;
}

MIZZLE_HOST_DEVICE float shifted(float position, float distance, float dither) {
  using physics::same_bits;
  const auto power = same_bits<float>(same_bits<std::uint32_t>(position) & 0x7f800000U);
  return position + (distance + dither * power);
}

/// A time in a cell's flow, which all the particles that have that long to go can share.
struct Spell {
  float across;  ///< stretched_time
  float up;
  /// A path ends in its cell if both fractions lie from 0 to below this. It is 0 if the series
  /// fail.
  float bound;

  MIZZLE_HOST_DEVICE static Spell of(const CellFlow& flow, float time) {
    return {stretched_time(flow.du, time), stretched_time(flow.dw, time),
            time > flow.horizon() ? 0.0F : 1.0F};
  }
};

/// Where the track would be after the spell if its cell had no faces.
MIZZLE_HOST_DEVICE Point carried(const CellFlow& flow, const Track& track, const Spell& spell,
                                 float dither) {
  return {shifted(track.x, flow.across(track.x) * spell.across, dither),
          shifted(track.z, (flow.up(track.z) - track.fall) * spell.up, dither)};
}

/// Ends a track if it stays in its cell, as next_leg would at more cost; otherwise leaves it be.
/// `rest` is the time that it has to go.
MIZZLE_HOST_DEVICE Track finish_in_cell(const CellFlow& flow, const Track& track, const Spell& rest,
                                        float dither) {
  const Point end = carried(flow, track, rest, dither);
  const bool goes_on =
      (physics::smaller(end.x, end.z) < 0) | (physics::larger(end.x, end.z) >= rest.bound);
  return {goes_on ? track.x : end.x,
          goes_on ? track.z : end.z,
          track.fall,
          goes_on ? track.time : 0,
          track.column,
          track.level};
}

MIZZLE_HOST_DEVICE Track finish_in_cell(const CellFlow& flow, const Track& track, float dither) {
  return finish_in_cell(flow, track, Spell::of(flow, track.time), dither);
}

/// How far a track would get in one leg if its cell had no faces.
struct Reach {
  Point far;
  float time;
};

MIZZLE_HOST_DEVICE Reach reach_of(const CellFlow& flow, const Track& track, float dither) {
  const float time = physics::smaller(track.time, flow.horizon());
  return {carried(flow, track, Spell::of(flow, time), dither), time};
}

/// Whether and when a path leaves its cell along one axis. With bools for the flags, GCC would not
/// vectorise the loop over tracks.
struct Exit {
  int forwards;  ///< through the face at 1
  int happens;
  float time;

  MIZZLE_HOST_DEVICE int step() const { return forwards ? 1 : -1; }
};

MIZZLE_HOST_DEVICE Exit exit_along(float start, float far, float speed, float strain,
                                   bool open_ahead) {
  const bool forwards = (far >= 1) & (speed > 0);
  const bool happens = (far < 0) | (forwards & open_ahead);
  const float distance = (forwards ? 1 : 0) - start;
  return {forwards, happens, unstretched_time(strain, distance / (happens ? speed : 1))};
}

/// A part of a track, up to the first face that it meets. At most one of the steps is not 0.
struct Leg {
  float time;
  int across;
  int up;
};

MIZZLE_HOST_DEVICE Leg leg_within(const Layout& layout, const CellFlow& flow, const Track& track,
                                  const Reach& reach) {
  const int top_level = layout.open_top ? layout.nz : layout.nz - 1;
  const Exit side = exit_along(track.x, reach.far.x, flow.across(track.x), flow.du, true);
  const Exit lid = exit_along(track.z, reach.far.z, flow.up(track.z) - track.fall, flow.dw,
                              track.level < top_level);
  const bool sideways = side.happens & (!lid.happens | (side.time <= lid.time));
  const bool upright = lid.happens & !sideways;
  const float time = sideways ? side.time : (upright ? lid.time : reach.time);
  return {physics::clamped(time, 0.0F, reach.time), sideways ? side.step() : 0,
          upright ? lid.step() : 0};
}

struct GridCell {
  int column;
  int level;
};

/// The cell that a step across and up leads to. It may wrap, or be the ground or the outside.
MIZZLE_HOST_DEVICE GridCell neighbour(const Layout& layout, GridCell from, int across, int up) {
  const int column = from.column + across;
  int level = from.level + up;
  level = level == layout.nz ? layout.outside_level() : level;
  level = level < 0 ? layout.ground_level() : level;
  const bool beyond = (column < 0) | (column >= layout.nx);
  const int wrapped = column < 0 ? layout.nx - 1 : 0;
  // As a factor, since a selection on a value that the whole loop shares would not vectorise.
  const int open = layout.open_sides ? 1 : 0;
  return {beyond ? wrapped + open * (from.column - wrapped) : column,
          beyond ? level + open * (layout.outside_level() - level) : level};
}

/// A position after a step into the next cell, or after none.
MIZZLE_HOST_DEVICE float entered(float position, int step) {
  const float face = step > 0 ? 0.0F : 1.0F;
  return step != 0 ? face : physics::clamped(position, 0.0F, 1.0F);
}

/// What is left of a track.
MIZZLE_HOST_DEVICE Track after_leg(const Layout& layout, const CellFlow& flow, const Track& track,
                                   const Leg& leg, float dither) {
  const Point end = carried(flow, track, Spell::of(flow, leg.time), dither);
  const GridCell next = neighbour(layout, {track.column, track.level}, leg.across, leg.up);
  return {entered(end.x, leg.across),
          entered(end.z, leg.up),
          track.fall,
          next.level < layout.nz ? track.time - leg.time : 0.0F,
          next.column,
          next.level};
}

/// Follows a track to the next face or to its end. Its three parts have no branch, so they
/// vectorise.
MIZZLE_HOST_DEVICE Track next_leg(const Layout& layout, const CellFlow& flow, const Track& track,
                                  float dither) {
  const Leg leg = leg_within(layout, flow, track, reach_of(flow, track, dither));
  return after_leg(layout, flow, track, leg, dither);
}

}  // namespace mizzle::sdm
