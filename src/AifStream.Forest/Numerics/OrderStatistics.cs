namespace AifStream.Forest;

/// <summary>Ranks without a full sort, which would cost more than growing the trees.</summary>
internal static class OrderStatistics
{
    /// <summary>Reorders <paramref name="values"/> and returns the lower of its middle values.</summary>
    public static double Median(Span<double> values) => Select(values, (values.Length - 1) / 2);

    /// <summary>
    /// Returns the value that would stand at <paramref name="rank"/> if sorted, and leaves it there, with none larger
    /// before it and none smaller after it.
    /// </summary>
    public static double Select(Span<double> values, int rank)
    {
        var random = new SplitMix(0);
        while (values.Length > 1)
        {
            var pivot = values[random.NextBelow(values.Length)];
            var below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            if (below == 0)
            {
                // The pivot is the least value: step over all its ties at once.
                below = MoveToFront(values, Math.BitIncrement(pivot));
                if (rank < below || below == 0)
                {
                    return pivot;
                }
            }

            values = values[below..];
            rank -= below;
        }

        return values[0];
    }

    // Swaps whatever the comparison says, because a branch on random data is mispredicted half the time.
    private static int MoveToFront(Span<double> values, double limit)
    {
        var below = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[below];
            values[below] = value;
            below += value < limit ? 1 : 0;
        }

        return below;
    }
}
