namespace AifStream.Forest;

/// <summary>The paper's Algorithm 3, one record at a time: the reference that every other kernel must match.</summary>
internal sealed class ScalarKernel : IScoringKernel
{
    public void AddPathLengths(ReadOnlySpan<Tree> trees, ScoringMethod method, RecordTile tile)
    {
        foreach (var tree in trees)
        {
            for (var record = 0; record < tile.Count; record++)
            {
                tile.Sums[record] = AddPathLength(tree, method, tile.ValuesOf(record), tile.Sums[record]);
            }
        }
    }

    private static float AddPathLength(Tree tree, ScoringMethod method, ReadOnlySpan<float> values, float sum)
    {
        var slot = TreeLevel.RootSlot;
        var survival = 1f;
        foreach (var level in tree.Levels)
        {
            var features = level.Features;
            var side = level[TreeLevel.BiasColumn, slot];
            for (var i = 0; i < features.Length; i++)
            {
                var weight = level[TreeLevel.NormalColumn + i, slot];
                side = MathF.FusedMultiplyAdd(weight, values[features[i] * RecordTile.Stride], side);
            }

            if (method == ScoringMethod.RangeAware)
            {
                // Had the record been in the sample, a cut would have parted it from the rest here with the chance
                // that the cut fell in the stretch between them.
                var (low, high) = (level[TreeLevel.LowColumn, slot], level[TreeLevel.HighColumn, slot]);
                survival *= (high - low) / (float.MaxNative(high, side) - float.MinNative(low, side));
            }

            var edge = level[side > 0 ? TreeLevel.RightColumn : TreeLevel.LeftColumn, slot];
            if (edge < 0)
            {
                return MathF.FusedMultiplyAdd(survival, -edge, sum);
            }

            sum += survival;
            slot = (int)edge;
        }

        return sum;
    }
}
