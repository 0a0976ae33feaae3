"""Drives the command through each of Pyomo's interfaces.

TestPyomo runs this with `interior` on the PATH, and with IPOPT_LINK naming a
copy of it that is called ipopt.
"""

import logging
import os
import re
import shutil
import tempfile
import unittest

import pyomo.environ as pyo
from pyomo.common import Executable
from pyomo.common.dependencies import numpy_available
from pyomo.common.log import LoggingIntercept
from pyomo.common.tee import capture_output
from pyomo.contrib.solver.common.factory import SolverFactory as NativeFactory
from pyomo.contrib.solver.common.results import TerminationCondition as NativeCondition

INTERIOR, IPOPT_LINK = shutil.which("interior"), os.environ["IPOPT_LINK"]
Condition = pyo.TerminationCondition


def with_multipliers(m):
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    m.ipopt_zL_out = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.ipopt_zU_out = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


def hs71():
    m = pyo.ConcreteModel()
    m.x = x = pyo.Var(range(4), bounds=(1, 5), initialize=dict(enumerate([1, 5, 5, 1])))
    m.f = pyo.Objective(expr=x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2])
    m.product = pyo.Constraint(expr=pyo.prod(x.values()) >= 25)
    m.sphere = pyo.Constraint(expr=sum(v**2 for v in x.values()) == 40)
    return with_multipliers(m)


def one_of_each(sign):
    """Each variable is held at 1 by one kind of limit. For sign = 1, the
    objective's derivatives by the limits are 2, -4, 3, 4 and -6."""
    m = pyo.ConcreteModel()
    m.x = x = pyo.Var(range(5), initialize=0.5)
    squares = x[0] ** 2 + (x[1] - 3) ** 2 + (x[2] + 2) ** 2 + (x[3] + 1) ** 2 + (x[4] - 4) ** 2
    m.f = pyo.Objective(expr=sign * squares, sense=pyo.minimize if sign > 0 else pyo.maximize)
    m.at_least = pyo.Constraint(expr=x[0] >= 1)
    m.at_most = pyo.Constraint(expr=x[1] <= 1)
    m.equal = pyo.Constraint(expr=x[2] ** 2 == 1)
    x[3].setlb(1)
    x[4].setub(1)
    return with_multipliers(m)


class EveryInterface:
    """The tests that each interface must pass; solver() makes the interface."""

    def solve(self, m, load=True, **options):
        """Returns the termination condition, and keeps what was printed."""
        with capture_output() as out:
            results = self.solver().solve(m, tee=True, load_solutions=load, options=options)
        self.printed = out.getvalue()
        return results.solver.termination_condition

    def iterations(self):
        return int(re.search(r"Number of Iterations\.*: (\d+)", self.printed)[1])

    def bound_multipliers(self, m, lower, upper):
        return m.ipopt_zL_out[lower], m.ipopt_zU_out[upper]

    def test_is_available(self):
        self.assertTrue(self.solver().available(exception_flag=False))

    def test_minimizes(self):
        m = hs71()
        self.assertEqual(self.solve(m), Condition.optimal)
        self.assertAlmostEqual(pyo.value(m.f), 17.0140173, 6)
        self.assertAlmostEqual(m.x[1].value, 4.7429996, 5)

    def test_multipliers_are_derivatives_of_the_optimum(self):
        for sign in (1, -1):
            with self.subTest(sign=sign):
                m = one_of_each(sign)
                self.assertEqual(self.solve(m), Condition.optimal)
                self.assertAlmostEqual(pyo.value(m.f), sign * 27, 6)
                duals = m.dual[m.at_least], m.dual[m.at_most], m.dual[m.equal]
                for got, want in zip(duals + self.bound_multipliers(m, m.x[3], m.x[4]), (2, -4, 3, 4, -6)):
                    self.assertAlmostEqual(got, sign * want, 6)

    def test_named_expressions(self):
        m = pyo.ConcreteModel()
        m.x, m.y = pyo.Var(initialize=0.5), pyo.Var(initialize=0.5)
        m.square = pyo.Expression(expr=m.x**2 + m.y**2)
        m.nested = pyo.Expression(expr=pyo.exp(m.square - 2) + m.x + m.y)
        m.disc = pyo.Constraint(expr=m.square <= 2)
        m.f = pyo.Objective(expr=m.nested, sense=pyo.maximize)
        self.assertEqual(self.solve(m), Condition.optimal)
        self.assertAlmostEqual(pyo.value(m.f), 3, 6)

    def test_infeasible(self):
        m = hs71()
        m.too_large = pyo.Constraint(expr=m.x[0] ** 2 + m.x[1] ** 2 >= 60)
        self.assertEqual(self.solve(m, load=False), Condition.infeasible)

    def test_iteration_limit(self):
        for limit in (0, 2):
            self.assertEqual(self.solve(hs71(), load=False, max_iter=limit), Condition.maxIterations)
            self.assertEqual(self.iterations(), limit)

    def test_warm_start_saves_iterations(self):
        for sign in (1, -1):
            m = one_of_each(sign)
            self.solve(m)
            cold = self.iterations()
            lower, upper = self.bound_multipliers(m, m.x[3], m.x[4])
            m.ipopt_zL_in = pyo.Suffix(direction=pyo.Suffix.EXPORT)
            m.ipopt_zU_in = pyo.Suffix(direction=pyo.Suffix.EXPORT)
            m.ipopt_zL_in[m.x[3]], m.ipopt_zU_in[m.x[4]] = lower, upper
            condition = self.solve(m, warm_start_init_point="yes", warm_start_bound_push=1e-9)
            self.assertEqual(condition, Condition.optimal)
            self.assertLessEqual(self.iterations(), cold // 3)

    def test_ipopt_options_are_taken_or_noted(self):
        m = hs71()
        options = dict(hessian_approximation="limited-memory", mu_strategy="monotone", linear_solver="ma57")
        self.assertEqual(self.solve(m, max_wall_time=60, soc_method=1, **options), Condition.optimal)
        self.assertAlmostEqual(pyo.value(m.f), 17.0140173, 5)
        self.assertEqual(self.printed.count("soc_method"), 1)

    def test_a_path_with_spaces(self):
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "my table.txt")
            self.assertEqual(self.solve(hs71(), output_file=path), Condition.optimal)
            with open(path, encoding="utf-8") as table:
                self.assertIn("optimal", table.read())

    def test_user_scaling(self):
        m = hs71()
        m.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
        m.scaling_factor[m.f], m.scaling_factor[m.sphere], m.scaling_factor[m.x[1]] = 0.1, 0.02, 0.25
        self.assertEqual(self.solve(m, nlp_scaling_method="user-scaling"), Condition.optimal)
        self.assertAlmostEqual(pyo.value(m.f), 17.0140173, 5)
        self.assertAlmostEqual(m.dual[m.sphere], -0.1614686, 5)


class ASL(EveryInterface, unittest.TestCase):
    def solver(self):
        return pyo.SolverFactory("asl:interior")


class Ipopt(EveryInterface, unittest.TestCase):
    def solver(self):
        return pyo.SolverFactory("ipopt", executable=INTERIOR)

    def test_options_in_a_file(self):
        self.assertEqual(self.solve(hs71(), load=False, OF_max_iter=1), Condition.maxIterations)

    def test_has_linear_solver(self):
        self.assertTrue(self.solver().has_linear_solver("mumps"))
        with LoggingIntercept():
            self.assertFalse(self.solver().has_linear_solver("no_such_solver"))


class IpoptV2(EveryInterface, unittest.TestCase):
    def solver(self):
        solver = pyo.SolverFactory("ipopt_v2")
        solver.config.executable = IPOPT_LINK
        return solver

    def bound_multipliers(self, m, lower, upper):
        costs = NativeFactory("ipopt").solve(m, executable=IPOPT_LINK).solution_loader.get_reduced_costs()
        return costs[lower], costs[upper]

    def test_the_log_is_parsed_without_complaint(self):
        infeasible = hs71()
        infeasible.too_large = pyo.Constraint(expr=infeasible.x[0] ** 2 + infeasible.x[1] ** 2 >= 60)
        for m in (hs71(), infeasible):
            with LoggingIntercept(level=logging.WARNING) as complaints:
                results = NativeFactory("ipopt").solve(
                    m, executable=IPOPT_LINK, time_limit=60, load_solutions=False, raise_exception_on_nonoptimal_result=False
                )
            self.assertEqual(complaints.getvalue(), "")
            self.assertEqual(len(results.extra_info.iteration_log), results.extra_info.iteration_count + 1)

    def test_solves_under_its_own_name_with_a_warning(self):
        with LoggingIntercept() as complaints:
            results = NativeFactory("ipopt").solve(hs71(), executable=INTERIOR)
        self.assertIn("Failed parsing Ipopt version", complaints.getvalue())
        self.assertEqual(results.termination_condition, NativeCondition.convergenceCriteriaSatisfied)


class Appsi(unittest.TestCase):
    def test_reads_the_solution_by_position(self):
        from pyomo.contrib.appsi.solvers import Ipopt as AppsiIpopt

        solver, m = AppsiIpopt(), one_of_each(1)
        solver.config.executable = Executable(IPOPT_LINK)
        if not (numpy_available and solver.available()):
            self.skipTest("appsi needs NumPy and Pyomo's compiled extension")
        self.assertAlmostEqual(solver.solve(m).best_feasible_objective, 27, 6)
        self.assertAlmostEqual(solver.get_duals()[m.at_most], -4, 6)
        self.assertAlmostEqual(solver.get_reduced_costs()[m.x[3]], 4, 6)


if __name__ == "__main__":
    unittest.main()
