using MathNet.Numerics.LinearAlgebra;

namespace AifStream.Forest;

/// <summary>Finds the largest α over all directions, which sensitivities are divided by.</summary>
internal static class LargestAlpha
{
    private const int RandomStarts = 16;
    private const int MostSteps = 500;

    public static double Of(IReadOnlyList<SensitivityComponent> components)
    {
        if (components is [var only])
        {
            return only.Factor is null ? only.Deviations.Max() : only.Alpha(Principal(only));
        }

        // A mixture has no closed form and may have several peaks, so climb from many places.
        var random = new SplitMix(0);
        var starts = components.Select(Principal).ToList();
        for (var i = 0; i < RandomStarts; i++)
        {
            starts.Add(new double[starts[0].Length]);
            random.FillNormal(starts[^1]);
        }

        return starts.Max(start => Climb(components, start));
    }

    /// <summary>The direction at length 1, or null if it has none.</summary>
    public static double[]? Unit(double[] direction)
    {
        var largest = direction.Max(Math.Abs);
        if (largest == 0 || !direction.All(double.IsFinite))
        {
            return null;
        }

        var bounded = Array.ConvertAll(direction, value => value / largest);
        var length = Math.Sqrt(SensitivityComponent.Dot(bounded, bounded));
        return Array.ConvertAll(bounded, value => value / length);
    }

    // α is convex, so stepping to the direction of its gradient never goes down.
    private static double Climb(IReadOnlyList<SensitivityComponent> components, double[] start)
    {
        var best = 0.0;
        var unit = Unit(start);
        for (var step = 0; step < MostSteps && unit is not null; step++)
        {
            var (alpha, gradient) = (0.0, new double[unit.Length]);
            foreach (var component in components)
            {
                var pulled = component.Apply(unit);
                var own = Math.Sqrt(Math.Max(0, SensitivityComponent.Dot(unit, pulled)));
                alpha += component.Weight * own;
                for (var i = 0; own > 0 && i < gradient.Length; i++)
                {
                    gradient[i] += component.Weight * pulled[i] / own;
                }
            }

            if (alpha <= best * (1 + 1e-13))
            {
                break;
            }

            (best, unit) = (alpha, Unit(gradient));
        }

        return best;
    }

    private static double[] Principal(SensitivityComponent component)
    {
        var size = component.Deviations.Length;
        if (component.Factor is null)
        {
            var axis = new double[size];
            axis[Array.IndexOf(component.Deviations, component.Deviations.Max())] = 1;
            return axis;
        }

        // MathNet orders a symmetric matrix's eigenvalues from least to greatest.
        var matrix = Matrix<double>.Build.Dense(size, size, component.Covariance);
        return matrix.Evd(Symmetricity.Symmetric).EigenVectors.Column(size - 1).ToArray();
    }
}
