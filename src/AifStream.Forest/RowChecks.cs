namespace AifStream.Forest;

/// <summary>Guards the public methods that take rows.</summary>
internal static class RowChecks
{
    /// <summary>How many rows there are. Throws unless they are whole and finite.</summary>
    public static int Count(ReadOnlySpan<double> rows, int featureCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(featureCount);
        if (rows.Length % featureCount != 0)
        {
            throw new ArgumentException($"{rows.Length} values are not whole rows of {featureCount}.", nameof(rows));
        }

        for (var i = 0; i < rows.Length; i++)
        {
            if (!double.IsFinite(rows[i]))
            {
                var (row, feature) = Math.DivRem(i, featureCount);
                throw new ArgumentException($"Row {row}, feature {feature} is not a finite number.", nameof(rows));
            }
        }

        return rows.Length / featureCount;
    }
}
