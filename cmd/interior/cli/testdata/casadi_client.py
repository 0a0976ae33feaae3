"""Drives the command through CasADi's ampl plugin.

TestCasADi runs this with `interior` on the PATH.
"""

import os
import tempfile
import unittest

import casadi


class Plugin(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()  # CasADi writes to the working folder
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def solve(self, problem, **data):
        return casadi.nlpsol("solver", "ampl", problem, {"solver": "interior"})(**data)

    def assert_near(self, got, want):
        self.assertEqual(got.numel(), len(want))
        for g, w in zip(got.elements(), want):
            self.assertAlmostEqual(g, w, 5)

    def test_variables_and_multipliers(self):
        x = casadi.SX.sym("x", 4)
        f = x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]
        g = casadi.vertcat(x[0] * x[1] * x[2] * x[3], casadi.sumsqr(x))
        answer = self.solve({"x": x, "f": f, "g": g}, x0=[1, 5, 5, 1], lbx=1, ubx=5, lbg=[25, 40], ubg=[casadi.inf, 40])
        self.assert_near(answer["x"], [1, 4.7429996, 3.8211500, 1.3794083])
        self.assert_near(answer["lam_g"], [-0.5522937, 0.1614686])

    def test_no_rows(self):
        x = casadi.SX.sym("x", 2)
        answer = self.solve({"x": x, "f": (1 - x[0]) ** 2 + 100 * (x[1] - x[0] ** 2) ** 2}, x0=[-1.2, 1])
        self.assert_near(answer["x"], [1, 1])

    def test_a_misnumbered_file_is_refused(self):
        """CasADi numbers the variables wrongly once a subexpression is shared."""
        x = casadi.SX.sym("x", 2)
        shared = casadi.exp(x[0] - x[1])
        with self.assertRaises(RuntimeError):
            self.solve({"x": x, "f": shared + shared**2 + casadi.sumsqr(x)})


if __name__ == "__main__":
    unittest.main()
