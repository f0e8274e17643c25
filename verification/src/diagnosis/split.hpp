#pragma once

#include <optional>

#include "diagnosis/defect.hpp"

namespace fdverify {

/// What refining one spacing alone, twice, does to a run.
struct Probe {
  double order = not_measured;  ///< NaN if it changes nothing beyond round-off
  Field first{};                ///< the run less the next, at the defect's points
  Field second{};               ///< that one less the last
};

/// Halves dt twice from this run. Nothing if the solver takes no dt, or the runs cannot be had.
std::optional<Probe> probe_time(const Evidence& evidence, const Run& from, const Points& points);

/// The order that the three finest grids show at one dt, or NaN.
double order_in_space_alone(const Evidence& evidence);

/// The run's error in time, less the part of order `claimed`, if what remains has order `low`.
Field low_order_in_time(const Probe& probe, double low, double claimed);

}  // namespace fdverify
