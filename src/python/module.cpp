// pseudodiff._native: the workspace with NumPy's arrays and Python's exceptions. _native.pyi has its types.
#include <pybind11/complex.h>
#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include "app/job/failure.hpp"
#include "app/options/catalogue.hpp"
#include "app/results/run_files.hpp"
#include "formats/input_error.hpp"
#include "python/runtime.hpp"
#include "python/saving.hpp"

namespace py = pybind11;

namespace helmholtz {

namespace {

template <class Value>
using Array = py::array_t<Value, py::array::c_style | py::array::forcecast>;
using Show = std::function<void(Index iterations, double residual, const std::string& laterPlan)>;
using ObservedArrays = std::vector<std::pair<Array<Complex>, Array<Complex>>>;

// Python's objects can outlast MPI and PETSc, whose handles must then be left alone.
template <class Value>
std::shared_ptr<Value> freedWhileRunning(Value* value) {
  return {value, [](Value* owned) {
            if (!runtimeHasEnded()) delete owned;
          }};
}

// Results keep their workspace, whose communicator their fields are on.
struct JobHandle {
  std::shared_ptr<Workspace> workspace;
  SharedJob job;
};

template <class Body>
auto translating(Body&& body) {
  if (runtimeHasEnded()) throw std::runtime_error("MPI or PETSc has been finalised. Start Python again.");
  // It then ends after the interpreter has freed its objects, and before an earlier user ends MPI.
  if (startRuntime()) Py_AtExit(endRuntime);
  const FailureWatch watch;
  try {
    return body();
  } catch (const py::error_already_set&) {
    throw;
  } catch (const std::exception&) {
    const Failure failure = watch.current();
    if (failure.kind == FailureKind::badInput) throw py::value_error(failure.message);
    if (failure.kind == FailureKind::notConverged) throw NotConverged(failure.message);
    throw std::runtime_error(failure.message);
  }
}

// Runs Python's signal handlers too. What one rank raises stops the solve on all.
Observer observerOf(MPI_Comm comm, const Show& show) {
  return [comm, show](const Convergence& state) {
    std::exception_ptr raised;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      show(state.iterations, state.history.back(), state.plans.size() > 1 ? state.plans.back() : "");
    } catch (const py::error_already_set&) {
      raised = std::current_exception();
    }
    if (!pseudodiff::onAnyRank(comm, raised != nullptr)) return;
    if (raised) std::rethrow_exception(raised);
    PyErr_SetString(PyExc_KeyboardInterrupt, "Another rank stopped the solve.");
    throw py::error_already_set();
  };
}

template <class Value>
std::vector<Value> vectorOf(const Array<Value>& array) {
  return {array.data(), array.data() + array.size()};
}

template <class Value>
Array<Value> arrayOf(const std::vector<Value>& values) {
  return Array<Value>(sizeOf(values), values.data());
}

// Warnings go to Python afterwards, since it may turn one into an exception.
template <class Body>
auto withArguments(const std::vector<std::string>& words, std::map<std::string, std::string>&& files,
                   py::list& warnings, Body&& body) {
  Arguments arguments{words, {}};
  for (auto& [name, bytes] : files)
    arguments.files[name] = std::make_shared<const std::string>(std::move(bytes));
  return translating(
      [&] { return body(arguments, [&](const std::string& text) { warnings.append(text); }); });
}

py::dict describeModel(const Model& model) {
  const ModelGrid grid = model.samples().grid;
  std::string names;
  std::vector<double> steps, first;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    const bool aligned = grid.frame.isAligned();
    names += grid.frame.nameOf(axis);
    steps.push_back(aligned && grid.frame.reverses(axis) ? -grid.spacing[axis] : grid.spacing[axis]);
    first.push_back(aligned ? grid.frame.toUser(grid.origin)[grid.frame.coordinateOf(axis)] : 0);
  }
  return py::dict(py::arg("shape") = grid.shape(), py::arg("names") = names, py::arg("steps") = steps,
                  py::arg("first") = first, py::arg("notes") = model.notes);
}

// The whole field on every rank, or None if none was kept. A lone rank shares the solution's memory.
py::object pressureOf(const std::shared_ptr<Solved>& solved) {
  const ModelField& field = solved->solution.field;
  if (field.grid.dimensions == 0) return py::none();
  if (ranksIn(field.comm) == 1)
    return Array<Complex>(field.grid.shape(), field.pressure.data(), py::cast(solved));
  Array<Complex> whole(field.grid.shape());
  const Index planeSize = field.grid.planeSize();
  std::copy(field.pressure.begin(), field.pressure.end(),
            whole.mutable_data() + field.planes.first * planeSize);
  for (int rank = 0; rank < ranksIn(field.comm); ++rank) {
    const Range planes = shareOf(field.grid.size[0], rank, ranksIn(field.comm));
    checkMpi(MPI_Bcast(whole.mutable_data() + planes.first * planeSize,
                       static_cast<int>(planes.count() * planeSize), MPI_C_DOUBLE_COMPLEX, rank, field.comm));
  }
  return std::move(whole);
}

using ParameterArrays = std::tuple<Array<double>, Array<double>, Array<double>, std::vector<Array<Complex>>>;

Parameters parametersOf(const ParameterArrays& arrays) {
  const auto& [speed, density, attenuation, amplitudes] = arrays;
  Parameters parameters{vectorOf(speed), vectorOf(density), vectorOf(attenuation), {}};
  for (const auto& shot : amplitudes) parameters.amplitudes.push_back(vectorOf(shot));
  return parameters;
}

ObservedArrays changeOf(const JobHandle& at, const SharedSolves& solves, const ParameterArrays& change,
                        bool withField, const Show& show) {
  return translating([&] {
    ObservedArrays arrays;
    for (const Observed& shot : at.workspace->changeBy(at.job, solves, parametersOf(change), withField,
                                                       observerOf(at.workspace->comm(), show)))
      arrays.emplace_back(arrayOf(shot.recorded), arrayOf(shot.field));
    return arrays;
  });
}

ParameterArrays gradientOf(const JobHandle& at, const SharedSolves& solves, const ObservedArrays& arrays,
                           const ParameterArrays& zeros, const Show& show) {
  Parameters gradient = parametersOf(zeros);
  std::vector<Observed> weights;
  weights.reserve(arrays.size());
  for (const auto& [recorded, field] : arrays) weights.push_back({vectorOf(recorded), vectorOf(field)});
  translating([&] {
    at.workspace->addGradient(at.job, solves, weights, gradient, observerOf(at.workspace->comm(), show));
  });
  std::vector<Array<Complex>> amplitudes;
  amplitudes.reserve(gradient.amplitudes.size());
  for (const Values& shot : gradient.amplitudes) amplitudes.push_back(arrayOf(shot));
  return {arrayOf(gradient.speed), arrayOf(gradient.density), arrayOf(gradient.attenuation), amplitudes};
}

py::tuple tracesOf(const JobHandle& at, const SharedSolves& solves) {
  const Gather gather = gatherOf(*at.job, outcomesOf(solves));
  Array<double> pressure(gather.shape());
  double* next = pressure.mutable_data();
  for (const Trace& trace : gather.traces)
    next = std::copy(trace.pressure.begin(), trace.pressure.end(), next);
  const TracePlan& plan = at.job->survey.traces.value();
  return py::make_tuple(pressure, gather.step, arrayOf(plan.traceOf(Values(plan.frequencies.size(), 1))));
}

py::dict describeJob(const JobHandle& at) {
  const Survey& survey = at.job->survey;
  py::dict about = describeModel(at.job->model);
  py::list names, sources;
  for (const Shot& shot : survey.shots) names.append(shot.name), sources.append(shot.sources.size());
  about["frequencies"] = survey.frequencies;
  about["shots"] = names;
  about["sources"] = sources;
  about["obstacle"] = obstacleToDerivatives(*at.job);
  return about;
}

void bindWorkspace(py::module_& module) {
  using Words = const std::vector<std::string>&;
  using Files = std::map<std::string, std::string>;
  py::class_<Workspace, std::shared_ptr<Workspace>>(module, "Workspace")
      .def(py::init([](std::optional<MPI_Fint> comm) {
        return translating(
            [&] { return freedWhileRunning(new Workspace(comm ? MPI_Comm_f2c(*comm) : MPI_COMM_SELF)); });
      }))
      .def("inspect",
           [](Workspace& workspace, Words words, Files files, py::list warnings) {
             return withArguments(words, std::move(files), warnings,
                                  [&](const Arguments& arguments, const Warn& warn) {
                                    return describeModel(workspace.inspect(arguments, warn));
                                  });
           })
      .def("read",
           [](const std::shared_ptr<Workspace>& workspace, Words words, Files files, py::list warnings) {
             return withArguments(
                 words, std::move(files), warnings, [&](const Arguments& arguments, const Warn& warn) {
                   return freedWhileRunning(new JobHandle{workspace, workspace->read(arguments, warn)});
                 });
           });
}

void bindJob(py::module_& module) {
  py::class_<Solved, std::shared_ptr<Solved>>(module, "Solved")
      .def("pressure",
           [](const std::shared_ptr<Solved>& solved) {
             return translating([&] { return pressureOf(solved); });
           })
      .def("recordings", [](const Solved& solved) { return arrayOf(solved.solution.recorded); });

  py::class_<JobHandle, std::shared_ptr<JobHandle>>(module, "Job")
      .def("describe", describeJob)
      .def("solve",
           [](const JobHandle& at, Index task, bool withField, bool withGridField, const Show& show) {
             SolveRequest request;
             request.withImpedance = withField;
             request.recordsOnly = !withField;
             request.keepsGridField = withGridField;
             request.afterIteration = observerOf(at.workspace->comm(), show);
             return translating(
                 [&] { return freedWhileRunning(new Solved(at.workspace->solve(at.job, task, request))); });
           })
      .def("report",
           [](const JobHandle& at, const SharedSolves& solves) {
             return translating([&] { return reportOf(*at.job, solves); });
           })
      .def("save",
           [](const JobHandle& at, const SharedSolves& solves, const std::vector<std::string>& words,
              py::list warnings) {
             translating([&] {
               save(*at.job, solves, words, [&](const std::string& text) { warnings.append(text); });
             });
           })
      .def("traces", tracesOf)
      .def("change", changeOf)
      .def("gradient", gradientOf);
}

}  // namespace

}  // namespace helmholtz

PYBIND11_MODULE(_native, module) {
  using namespace helmholtz;
  module.attr("version") = PSEUDODIFF_VERSION;
  module.def("start", [] { translating([] {}); });
  module.def("options", [] {
    py::list entries;
    for (const OptionGroup& group : optionCatalogue())
      for (const OptionEntry& entry : group.entries)
        entries.append(py::make_tuple(group.title, entry.name, entry.value));
    return entries;
  });
  py::register_exception<NotConverged>(module, "NotConverged", PyExc_RuntimeError);
  bindWorkspace(module);
  bindJob(module);
}
