namespace AifStream.Forest;

/// <summary>One isolation tree, root level first. Never changed once it is grown.</summary>
internal sealed record Tree(TreeLevel[] Levels)
{
    /// <summary>The tree as linked cuts, for people to look at.</summary>
    public Cut Describe(int featureCount, int depth = 0, int slot = TreeLevel.RootSlot)
    {
        var level = Levels[depth];
        var normal = new double[featureCount];
        for (var i = 0; i < level.Features.Length; i++)
        {
            normal[level.Features[i]] = level[TreeLevel.NormalColumn + i, slot];
        }

        return new Cut(
            normal, level[TreeLevel.BiasColumn, slot], Child(TreeLevel.LeftColumn), Child(TreeLevel.RightColumn));

        Cut? Child(int side) =>
            level[side, slot] > 0 ? Describe(featureCount, depth + 1, (int)level[side, slot]) : null;
    }
}
