using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace AifStream.Forest;

/// <summary>The paper's measures of directional sensitivity, beyond <see cref="SensitivityModel.Alpha"/>.</summary>
public static class SensitivityMeasures
{
    /// <summary>The paper's τ(B): the mean of α over a region of directions, by Monte Carlo.</summary>
    /// <param name="model">The sensitivities.</param>
    /// <param name="region">The directions.</param>
    /// <param name="samples">How many directions to draw; at least 2. Four times as many halve the error.</param>
    /// <param name="seed">Decides the draws.</param>
    /// <exception cref="ArgumentException">The region does not fit the model's features.</exception>
    public static Estimate Tau(this SensitivityModel model, DirectionRegion region, int samples = 20_000, long seed = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(samples, 2);
        var directions = region.Draw(model.Features, new SplitMix((ulong)seed)).Take(samples);
        var alphas = new RunningStatistics(directions.Select(direction => model.Alpha(direction)));
        return new Estimate(alphas.Mean, alphas.StandardDeviation / Math.Sqrt(samples));
    }

    /// <summary>The eigenvectors of a Gaussian's matrix A, from the most sensitive to the least.</summary>
    public static IReadOnlyList<PrincipalDirection> PrincipalDirections(this SensitivityComponent component)
    {
        var size = component.Deviations.Length;
        var vectors = component.Factor is null
            ? Matrix<double>.Build.DenseIdentity(size)
            : Matrix<double>.Build.Dense(size, size, component.Covariance).Evd(Symmetricity.Symmetric).EigenVectors;
        return
        [
            .. vectors.EnumerateColumns()
                .Select(vector => (vector * Math.Sign(vector[vector.AbsoluteMaximumIndex()])).ToArray())
                .Select(vector => new PrincipalDirection(vector, component.Alpha(vector)))
                .OrderByDescending(direction => direction.Alpha),
        ];
    }
}
