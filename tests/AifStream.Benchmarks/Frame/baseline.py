"""Times scikit-learn's Isolation Forest. Arguments: rows, features, rows to fit on, repeats."""
import json
import sys
from timeit import repeat

import numpy
import sklearn
from sklearn.ensemble import IsolationForest

count, width, fit_count, repeats = map(int, sys.argv[1:])

# In the type that its trees use, so that no conversion is charged to it.
rows = numpy.random.default_rng(1).standard_normal((count, width), dtype=numpy.float32)
forest = IsolationForest(n_estimators=100, max_samples=256, n_jobs=1, random_state=1)
print(json.dumps({
    "Version": sklearn.__version__,
    "FitSeconds": min(repeat(lambda: forest.fit(rows[:fit_count]), number=1, repeat=10)),
    "ScoreSeconds": min(repeat(lambda: forest.score_samples(rows), number=1, repeat=repeats)),
}))
