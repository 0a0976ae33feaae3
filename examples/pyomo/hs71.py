"""Solves Hock-Schittkowski problem 71 from Pyomo, with `interior` on the PATH.

    go install ./cmd/interior
    pip install -r examples/pyomo/requirements.txt
    python examples/pyomo/hs71.py
"""

import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.x = x = pyo.Var([1, 2, 3, 4], bounds=(1, 5), initialize={1: 1, 2: 5, 3: 5, 4: 1})
m.cost = pyo.Objective(expr=x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3])
m.product = pyo.Constraint(expr=x[1] * x[2] * x[3] * x[4] >= 25)
m.sphere = pyo.Constraint(expr=sum(x[i] ** 2 for i in x) == 40)
m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)

solver = pyo.SolverFactory("asl:interior")  # in place of SolverFactory("ipopt")
results = solver.solve(m, options={"tol": 1e-9, "max_iter": 100})
pyo.assert_optimal_termination(results)

print(f"objective {pyo.value(m.cost):.5f}")
print("x", *(f"{x[i].value:.4f}" for i in x))
print(f"duals {m.dual[m.product]:.4f} {m.dual[m.sphere]:.4f}")
