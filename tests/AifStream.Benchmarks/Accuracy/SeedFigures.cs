namespace AifStream.Benchmarks;

/// <summary>Figures that are measured once for each seed, and reported as their mean and range.</summary>
internal sealed class SeedFigures
{
    private readonly OrderedDictionary<string, (List<double> Values, string Format, Goal? Goal)> _figures = [];

    public void Add(string measure, double value, string format, Goal? goal = null)
    {
        _figures.TryAdd(measure, ([], format, goal));
        _figures[measure].Values.Add(value);
    }

    /// <summary>A goal is judged on the mean. How many single seeds miss it is said too.</summary>
    public void Report(FigureTable table)
    {
        foreach (var (measure, (values, format, goal)) in _figures)
        {
            var (mean, least, most) = (Show(values.Average()), Show(values.Min()), Show(values.Max()));
            var result = least == most ? mean : $"{mean} ({least} to {most}; seed 1: {Show(values[0])})";
            if (goal is null)
            {
                table.Add(measure, result);
                continue;
            }

            var misses = values.Count(value => !goal.IsMet(value));
            result += misses == 0 ? "" : $"; {misses} of {values.Count} seeds miss";
            table.Add(measure, result, goal.Describe(format), goal.IsMet(values.Average()));

            string Show(double value) => value.ToString(format, null);
        }
    }
}
