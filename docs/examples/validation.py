"""
Run the validation
==================

The built-in study ``validation`` checks the finite-element model against measurements, and every
formula against that model. On the command line, this is ``gearstiff run validation``, and its
report has all the evidence. Here we rank the formulas by their error on the 11 external spur
pairs of the plane model.
"""

import matplotlib.pyplot as plt

import gearstiff

run = gearstiff.run("validation")
external = run.to_dataframe().query("solver == 'fem' and gear_teeth > 0")["case_id"]
errors = run.to_dataframe("crosscheck").dropna(subset="rms_error_pct")
errors = errors[errors["case_id"].isin(external)]
pooled = errors.groupby("method")["rms_error_pct"].agg(lambda each: (each**2).mean() ** 0.5)

_, axes = plt.subplots(figsize=(7, 4), layout="constrained")
pooled.sort_values(ascending=False).plot.barh(ax=axes)
axes.bar_label(axes.containers[0], fmt="%.1f", padding=3)
axes.set(xlabel="RMS error of the mesh stiffness against FE (%)", ylabel="")
axes.margins(x=0.08)

plt.show()
