using System.Buffers;
using System.Numerics;

namespace AifStream.Forest;

/// <summary>
/// Scaled rows, and the two passes that training makes over a node's share of them. No sum runs across a vector's
/// lanes, so the trees do not depend on its width.
/// </summary>
internal sealed unsafe class TrainingRows : IDisposable
{
    private readonly float[] _values;

    public TrainingRows(int count, int featureCount)
    {
        FeatureCount = featureCount;
        Stride = (featureCount + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        _values = ArrayPool<float>.Shared.Rent(checked(count * Stride));
    }

    public int FeatureCount { get; }

    /// <summary>The floats in a row: whole vectors, whose spare lanes hold no meaning.</summary>
    public int Stride { get; }

    public Span<float> this[int row] => _values.AsSpan(row * Stride, FeatureCount);

    /// <summary>Finds the least and greatest value of each of <paramref name="features"/> among the members.</summary>
    public void Bound(ReadOnlySpan<int> members, ReadOnlySpan<int> features, float[] lows, float[] highs)
    {
        fixed (float* values = _values)
        {
            nint stride = Stride;
            var done = 0;
            foreach (var feature in features)
            {
                if (feature < done)
                {
                    continue;
                }

                var first = feature & -Vector<float>.Count;
                var (low, high) = (new Vector<float>(float.MaxValue), new Vector<float>(float.MinValue));
                foreach (var member in members)
                {
                    var part = Vector.Load(values + first + (member * stride));
                    (low, high) = (Vector.MinNative(low, part), Vector.MaxNative(high, part));
                }

                low.CopyTo(lows, first);
                high.CopyTo(highs, first);
                done = first + Vector<float>.Count;
            }
        }
    }

    /// <summary>Finds each member's side of a cut, with exactly the arithmetic of the scoring kernels.</summary>
    public void Project(
        ReadOnlySpan<int> members,
        ReadOnlySpan<int> features,
        ReadOnlySpan<float> weights,
        float bias,
        Span<float> sides)
    {
        fixed (float* values = _values)
        {
            nint stride = Stride;
            var last = members.Length - 1;

            // Four independent chains keep the multipliers busy. Past the end they repeat the last member.
            for (var i = 0; i <= last; i += 4)
            {
                var (i1, i2, i3) = (Math.Min(i + 1, last), Math.Min(i + 2, last), Math.Min(i + 3, last));
                var row0 = values + (members[i] * stride);
                var row1 = values + (members[i1] * stride);
                var row2 = values + (members[i2] * stride);
                var row3 = values + (members[i3] * stride);
                float side0 = bias, side1 = bias, side2 = bias, side3 = bias;
                for (var k = 0; k < features.Length; k++)
                {
                    var (feature, weight) = ((nint)features[k], weights[k]);
                    side0 = MathF.FusedMultiplyAdd(weight, row0[feature], side0);
                    side1 = MathF.FusedMultiplyAdd(weight, row1[feature], side1);
                    side2 = MathF.FusedMultiplyAdd(weight, row2[feature], side2);
                    side3 = MathF.FusedMultiplyAdd(weight, row3[feature], side3);
                }

                (sides[i], sides[i1], sides[i2], sides[i3]) = (side0, side1, side2, side3);
            }
        }
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_values);
}
