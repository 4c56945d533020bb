"""A week at a bakery, in PuLP. It has one mistake: try `infeas run sample-models/bakery.py`."""

import pulp

DAYS = ["mon", "tue", "wed", "thu", "fri"]
ORDERS = {"bread": [120, 90, 140, 110, 160], "rolls": [200, 260, 180, 240, 300], "cake": [20, 35, 30, 25, 60]}
OVEN_MINUTES = {"bread": 1.5, "rolls": 0.5, "cake": 3}
OVEN_HOURS = 10

plan = pulp.LpProblem("bakery")
bake = {(item, day): pulp.LpVariable(f"bake_{item}_{day}", 0) for item in ORDERS for day in DAYS}
plan += pulp.lpSum(OVEN_MINUTES[item] * amount for (item, _), amount in bake.items())
for number, day in enumerate(DAYS):
    plan += pulp.lpSum(OVEN_MINUTES[item] * bake[item, day] for item in ORDERS) <= OVEN_HOURS
    for item in ORDERS:
        plan += bake[item, day] >= ORDERS[item][number]
plan.solve()
print(pulp.LpStatus[plan.status])
