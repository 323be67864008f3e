#include "model/output/variable.hpp"

#include <algorithm>
#include <stdexcept>

namespace mizzle::model {
namespace {

const Budget& budget_named(const std::string& name, const Snapshot& snapshot) {
  const std::deque<Budget>& budgets = snapshot.simulation().state().budgets;
  const auto budget = std::ranges::find(budgets, name, &Budget::name);
  if (budget == budgets.end()) throw std::logic_error("the run has no budget of " + name);
  return *budget;
}

/// What is held now comes from the state alone, and the rest from the boundary fluxes alone.
Values residual_of(const Budget& budget, const Snapshot& snapshot) {
  const auto total = [&](const Values& own) { return snapshot.totals(snapshot.columns(own)); };
  const Values start = total(budget.initial);
  const Values gained = total(budget.entered);
  const Values lost = total(budget.fallen);
  Values result = total(snapshot.holdings(budget));
  for (std::size_t member = 0; member < result.size(); ++member) {
    const double found = result[member] + lost[member];
    const double size = std::max(start[member], found);
    result[member] = size > 0 ? (found - start[member] - gained[member]) / size : 0;
  }
  return result;
}

}  // namespace

Variable field(Description about, const CellFunction& value) {
  return {std::move(about), Over::cells,
          [value](Snapshot& snapshot) { return snapshot.field(value); }};
}

Variable budget_residual(const std::string& name, const std::string& what) {
  return {
      {name + "_budget_residual", "1",
       what + " that the fluxes do not account for, over the total"},
      Over::domain,
      [name](Snapshot& snapshot) { return residual_of(budget_named(name, snapshot), snapshot); }};
}

Variable fallen_amount(Description about, const std::string& budget) {
  const auto values = [budget](Snapshot& snapshot) {
    const dynamics::Grid& grid = snapshot.simulation().grid();
    Values fallen = snapshot.columns(budget_named(budget, snapshot).fallen);
    for (double& amount : fallen) amount /= grid.width * grid.depth;
    return snapshot.totals(fallen);
  };
  return Variable{std::move(about), Over::domain, values}.noting("Since the start");
}

Variables named_by_mode(const Variables& variables, const io::Case& settings) {
  const std::vector<io::ListedMode> modes = io::modes_of(settings);
  Variables named;
  for (const Variable& variable : variables) {
    if (!variable.values_of_mode) named.push_back(variable);
    for (int mode = 0; variable.values_of_mode && mode < std::ssize(modes); ++mode) {
      Variable& own = named.emplace_back(variable);
      own.about.name = io::replaced(own.about.name, "NAME", modes[mode].mode->name);
      own.about.long_name = io::replaced(own.about.long_name, "NAME", modes[mode].section());
      own.values = [of_mode = variable.values_of_mode, mode](Snapshot& snapshot) {
        return of_mode(snapshot, mode);
      };
    }
  }
  return named;
}

Variables of_first_release(Variables variables) {
  for (Variable& variable : variables) variable.of_first_release = true;
  return variables;
}

}  // namespace mizzle::model
