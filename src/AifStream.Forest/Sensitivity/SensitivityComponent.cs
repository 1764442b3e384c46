namespace AifStream.Forest;

/// <summary>One Gaussian N(0, A) that normals are drawn from.</summary>
public sealed class SensitivityComponent
{
    private SensitivityComponent(double weight, double[] deviations, double[][]? factor)
    {
        (Weight, Deviations, Factor) = (weight, deviations, factor);
        var least = deviations.Max() * 1e-14;
        HeededFeatures = [.. Enumerable.Range(0, deviations.Length).Where(feature => deviations[feature] > least)];
    }

    /// <summary>Its share of the cuts. A model's weights add up to 1.</summary>
    public double Weight { get; }

    /// <summary>The square roots of A's diagonal.</summary>
    internal double[] Deviations { get; }

    /// <summary>The rows of L, where A = L Lᵀ; null if A is diagonal.</summary>
    internal double[][]? Factor { get; }

    /// <summary>The features whose sensitivity is not 0, in rising order.</summary>
    internal int[] HeededFeatures { get; }

    /// <summary>One entry of the matrix A.</summary>
    public double Covariance(int row, int column) =>
        Factor is not null ? Dot(Factor[row], Factor[column]) : row == column ? Deviations[row] * Deviations[row] : 0;

    internal static SensitivityComponent Diagonal(double weight, double[] deviations) => new(weight, deviations, null);

    internal static SensitivityComponent Full(double weight, double[][] factor) =>
        new(weight, Array.ConvertAll(factor, row => Math.Sqrt(Dot(row, row))), factor);

    internal static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    internal SensitivityComponent DividedBy(double divisor)
    {
        return Factor is null ? Diagonal(Weight, Divide(Deviations)) : Full(Weight, Array.ConvertAll(Factor, Divide));

        double[] Divide(double[] values) => Array.ConvertAll(values, value => value / divisor);
    }

    /// <summary>The product A v.</summary>
    internal double[] Apply(double[] vector)
    {
        if (Factor is null)
        {
            return [.. vector.Select((value, i) => value * Deviations[i] * Deviations[i])];
        }

        var inner = new double[vector.Length];
        for (var row = 0; row < vector.Length; row++)
        {
            for (var column = 0; column < inner.Length; column++)
            {
                inner[column] += Factor[row][column] * vector[row];
            }
        }

        return Array.ConvertAll(Factor, row => Dot(row, inner));
    }

    /// <summary>The square root of nᵀ A n.</summary>
    internal double Alpha(double[] unit) => Math.Sqrt(Math.Max(0, Dot(unit, Apply(unit))));
}
