#pragma once

#include <optional>

#include "diagnosis/diagnose.hpp"
#include "diagnosis/jumps.hpp"

namespace fdverify {

/// The least share of a defect that makes a cause.
inline constexpr double material = 0.3;

/// What halving dt twice does to a run.
struct Probe {
  double order = not_measured;  ///< NaN if it changes nothing beyond round-off
  Field first{};                ///< the run less the next, at the defect's points
  Field second{};               ///< that one less the last
};

/// Halves dt twice from this run. Nothing if the solver takes no dt, or the runs cannot be had.
std::optional<Probe> probe_time(const Evidence& evidence, const Run& from, const Points& points);

/// The run's error in time, less its part of order `claimed`, if what remains has order `low`.
Field low_order_in_time(const Probe& probe, double low, double claimed);

/// Puts a defect that falls, but too slowly, down to time, a boundary, rough data or space.
Diagnosis explain_low_order(const Evidence& evidence, const Defect& defect, Roughness roughness);

}  // namespace fdverify
