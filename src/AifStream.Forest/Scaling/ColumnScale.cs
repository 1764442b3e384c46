namespace AifStream.Forest;

/// <summary>Measures one feature's centre and spread.</summary>
internal static class ColumnScale
{
    private const double GaussianInterquartileRange = 1.349;
    private const double LargestSpread = 1e300;

    /// <summary>Reorders <paramref name="column"/>.</summary>
    public static (double Centre, double Spread) Measure(Span<double> column, ScalingMethod method)
    {
        var (centre, spread) = method switch
        {
            ScalingMethod.Robust => Robust(column),
            ScalingMethod.Standard => Standard(column),

            // Moving the origin changes no cut, and keeps the digits that a float would lose.
            _ => (OrderStatistics.Median(column), 1),
        };
        return (centre, method == ScalingMethod.None ? spread : Usable(centre, spread));
    }

    /// <summary>
    /// A feature that never moved gets a spread so small that any real move is extreme, yet rounding noise is not.
    /// </summary>
    public static double Usable(double centre, double spread) => spread > RoundingNoise(centre)
        ? Math.Min(spread, LargestSpread)
        : 1e-9 * (Math.Abs(centre) > 1e-200 ? Math.Abs(centre) : 1);

    private static double RoundingNoise(double centre) => Math.Max(Math.Abs(centre) * 1e-15, 1e-300);

    private static (double Centre, double Spread) Robust(Span<double> column)
    {
        var middle = (column.Length - 1) / 2;
        var quarter = (column.Length - 1) / 4;
        var median = OrderStatistics.Select(column, middle);
        var lower = OrderStatistics.Select(column[..(middle + 1)], quarter);
        var upper = OrderStatistics.Select(column[middle..], column.Length - 1 - quarter - middle);
        var spread = (upper - lower) / GaussianInterquartileRange;
        return (median, spread > RoundingNoise(median) ? spread : SparseSpread(column, median));
    }

    // Most values are the same. This is the standard deviation that the feature would have if each of the others lay
    // at their median distance, so one wild value cannot stretch it.
    private static double SparseSpread(Span<double> column, double median)
    {
        var others = 0;
        foreach (var value in column)
        {
            var distance = Math.Abs(value - median);
            if (distance > RoundingNoise(median))
            {
                column[others++] = distance;
            }
        }

        return others == 0 ? 0 : OrderStatistics.Median(column[..others]) * Math.Sqrt((double)others / column.Length);
    }

    private static (double Centre, double Spread) Standard(Span<double> column)
    {
        // Sums run over halved distances from the median, as fractions of the largest, so that none can overflow.
        var median = OrderStatistics.Median(column);
        var largest = double.Epsilon;
        foreach (ref var value in column)
        {
            value = (value / 2) - (median / 2);
            largest = Math.Max(largest, Math.Abs(value));
        }

        double sum = 0, squares = 0;
        foreach (var value in column)
        {
            sum += value / largest;
            squares += value / largest * (value / largest);
        }

        var mean = sum / column.Length;
        var deviation = Math.Sqrt(Math.Max(0, (squares / column.Length) - (mean * mean)));
        return (median + (mean * largest) + (mean * largest), 2 * deviation * largest);
    }
}
