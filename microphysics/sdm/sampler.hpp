// New super-droplets, at the start of a run and at an inflow.
#pragma once

#include "microphysics/physics/growth.hpp"
#include "microphysics/sdm/size_distribution.hpp"
#include "microphysics/sdm/trajectory.hpp"

namespace mizzle::sdm {

/// The group that an index falls in, where group g starts at starts[g].
MIZZLE_HOST_DEVICE std::uint32_t group_of(const std::uint32_t* starts, std::uint32_t groups,
                                          std::uint32_t index) {
  std::uint32_t low = 0;
  while (groups > 1) {
    const std::uint32_t half = groups / 2;
    low += starts[low + half] <= index ? half : 0;
    groups -= half;
  }
  return low;
}

/// A batch, with what all of its particles share worked out once.
struct Source {
  Batch batch;
  Face face;
  std::uint32_t variant;  ///< of its random stream
  double rounding;        ///< in (0, 1): rounds multiplicities without bias, and keeps their sum
  double kelvin_length;
  double supersaturation;  ///< at most 0
};

struct Sampler {
  const SizeDistribution* distributions;
  const LogMode* modes;
  const QuantileNode* nodes;
  Sampling sampling;
  Growth growth;

  /// Sets the multiplicity and attributes of a particle at `point`, in (0, 1), of a slice.
  MIZZLE_HOST_DEVICE void fill(const Source& source, double slice, double point,
                               const ParticleView& particles, std::size_t particle) const {
    const SizeDistribution& distribution = distributions[source.batch.distribution];
    const Quantiles quantiles{modes + distribution.first_mode, distribution.mode_count,
                              nodes + distribution.first_node};
    const auto slices = static_cast<double>(source.batch.count);
    const double number = source.batch.number;
    const double width = (quantiles.largest() - quantiles.smallest()) / slices;
    double multiplicity = 0;
    double fraction = 0;
    if (sampling == Sampling::quantile || width == 0) {
      const double whole = std::floor(number / slices);
      const double rest = number / slices - whole;
      multiplicity = whole + (std::floor(rest * (slice + 1) + source.rounding) -
                              std::floor(rest * slice + source.rounding));
      fraction = tail_fraction + (1 - 2 * tail_fraction) * (slice + point) / slices;
    } else {
      // The cut tails count towards the end slices.
      const double start = quantiles.smallest();
      const double low = slice == 0 ? 0 : quantiles.fraction_below(start + width * slice);
      const double high =
          slice + 1 == slices ? 1 : quantiles.fraction_below(start + width * (slice + 1));
      multiplicity =
          std::floor(number * high + source.rounding) - std::floor(number * low + source.rounding);
      fraction = (1 - point) * physics::larger(low, tail_fraction) +
                 point * physics::smaller(high, 1 - tail_fraction);
    }
    particles.multiplicity[particle] =
        static_cast<std::uint64_t>(physics::larger(multiplicity, 0.0));

    const double radius = std::exp(quantiles.log_radius(fraction));
    const double volume = physics::volume_of(radius);
    for (int row = 0; row < particles.attribute_count; ++row)
      particles.attribute(row)[particle] = 0;
    if (!distribution.aerosol) {
      particles.attribute(water_volume)[particle] = volume;
      return;
    }
    const double dry = radius * physics::microns_per_metre;
    const double wet =
        growth == Growth::full
            ? physics::equilibrium_radius<physics::FullGrowth>(
                  source.kelvin_length, dry, distribution.kappa, source.supersaturation)
            : physics::equilibrium_radius<physics::SimpleGrowth>(
                  source.kelvin_length, dry, distribution.kappa, source.supersaturation);
    const double swelling = wet / dry;
    particles.attribute(water_volume)[particle] = volume * (swelling * swelling * swelling - 1);
    particles.attribute(dry_volume)[particle] = volume;
    particles.attribute(kappa_dry_volume)[particle] = volume * distribution.kappa;
  }
};

/// What the two kinds of sampling share: particle i belongs to the source whose start it follows.
struct SamplingJob {
  Layout layout;
  Sampler sampler;
  const Source* sources;
  const std::uint32_t* starts;
  std::uint32_t source_count;
  ParticleView particles;
  std::uint64_t seed;
  std::uint64_t step;

  MIZZLE_HOST_DEVICE RandomWords draw(Purpose purpose, const Source& source,
                                      std::uint32_t place) const {
    const Batch& batch = source.batch;
    return layout.stream(seed, step, {batch.member, batch.column, batch.level, 0, 0})
        .draw(purpose, place, source.variant);
  }
};

/// Fills cells: one particle to each slice, anywhere in the cell.
struct SampleCells {
  SamplingJob job;
  bool midpoints;

  MIZZLE_HOST_DEVICE void operator()(std::size_t particle) const {
    const std::uint32_t index = group_of(job.starts, job.source_count, particle);
    const Source& source = job.sources[index];
    const std::uint32_t place = particle - job.starts[index];
    const RandomWords words = job.draw(Purpose::sample, source, place);
    const ParticleView& particles = job.particles;
    job.sampler.fill(source, place, midpoints ? 0.5 : uniform(words.first), particles, particle);
    particles.x[particle] = uniform_fraction(words.second);
    const Batch& batch = source.batch;
    particles.z[particle] = physics::smaller(
        batch.bottom + (batch.top - batch.bottom) * uniform_fraction(words.third), last_fraction);
    particles.cell_id[particle] = particles.multiplicity[particle] == 0
                                      ? job.layout.discard()
                                      : job.layout.cell_id(batch.member, batch.column, batch.level);
  }
};

/// Lets particles in: each from a random slice, at a random point of the face and of the step.
struct SampleInflow {
  SamplingJob job;
  MotionJob motion;

  MIZZLE_HOST_DEVICE void operator()(std::size_t particle) const {
    const std::uint32_t index = group_of(job.starts, job.source_count, particle);
    const Source& source = job.sources[index];
    const Batch& batch = source.batch;
    const std::uint32_t place = particle - job.starts[index];
    const RandomWords words = job.draw(Purpose::inflow, source, place);
    const auto slices = static_cast<double>(batch.count);
    const double position =
        slices * (place + uniform(words.first)) / (job.starts[index + 1] - job.starts[index]);
    const double slice = physics::smaller(std::floor(position), slices - 1);
    const ParticleView& particles = job.particles;
    job.sampler.fill(source, slice, position - slice, particles, particle);
    if (particles.multiplicity[particle] == 0) {
      particles.cell_id[particle] = job.layout.discard();
      return;
    }

    const BeardFall beard = beard_fall_in(batch.air);
    const float speed =
        motion.fall.visit(&beard, FallModel::AtRadius{wet_radius(particles, particle)});
    const float along = uniform_fraction(words.second);
    const float across = source.face == Face::left || source.face == Face::bottom ? 0.0F : 1.0F;
    const bool side = source.face == Face::left || source.face == Face::right;
    const Track track{side ? across : along,
                      side ? along : across,
                      speed * motion.fall_scale,
                      motion.dt * uniform_fraction(words.third),
                      batch.column,
                      batch.level};
    motion.arrive(particles, particle, batch.member, motion.follow(track));
  }
};

}  // namespace mizzle::sdm
