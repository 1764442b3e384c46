using System.Numerics;

namespace AifStream.Forest;

/// <summary>
/// Every cut at one depth of one tree, as columns with a slot per cut, so that a vector of slot numbers picks a
/// vector of values with a permute. Only real cuts take a slot: isolation trees are lopsided, and a level rarely
/// outgrows two registers. Slot 0 is where records rest once they have reached a leaf.
/// </summary>
/// <remarks>
/// An edge is the next level's slot if positive. If negative it ends in a leaf, and is minus the path length that
/// remains: 1 for this cut, plus the expected depth of what the leaf holds. Slot 0's edges are 0.
/// </remarks>
internal sealed class TreeLevel
{
    public const int RestingSlot = 0;
    public const int RootSlot = 1;

    public const int BiasColumn = 0;
    public const int LowColumn = 1;
    public const int HighColumn = 2;
    public const int LeftColumn = 3;
    public const int RightColumn = 4;

    /// <summary>The first of the normals' columns, one for each of <see cref="Features"/>.</summary>
    public const int NormalColumn = 5;

    public TreeLevel(int slots, int[] features)
    {
        Slots = slots;
        Features = features;

        // A permute loads a power of two of slots, at least 16, so it may read past the last column.
        var overreach = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(slots, 16)) - slots;
        Table = new float[checked(((NormalColumn + features.Length) * slots) + overreach)];
        this[LowColumn, RestingSlot] = -1;
        this[HighColumn, RestingSlot] = 1;
    }

    public int Slots { get; }

    /// <summary>The features that any cut here uses, in rising order. Low extension levels leave most out.</summary>
    public int[] Features { get; }

    public float[] Table { get; }

    /// <summary>The table without its padding.</summary>
    public Span<float> Columns => Table.AsSpan(0, (NormalColumn + Features.Length) * Slots);

    public ref float this[int column, int slot] => ref Table[(column * Slots) + slot];
}
