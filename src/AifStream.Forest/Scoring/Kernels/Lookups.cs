using System.Runtime.CompilerServices;

namespace AifStream.Forest;

/// <summary>
/// A way to pick each lane's value from a column. These are types so that each compiles to its own loop.
/// </summary>
internal unsafe interface ILookup<TVector>
{
    static abstract int Reach { get; }

    static abstract TVector Pick(float* column, TVector slots);
}

/// <summary>A permute within one vector.</summary>
internal readonly unsafe struct Permuted<TVector, TLanes> : ILookup<TVector>
    where TVector : unmanaged
    where TLanes : ILanes<TVector>
{
    public static int Reach => sizeof(TVector) / sizeof(float);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Pick(float* column, TVector slots) => TLanes.Permute(column, slots);
}

/// <summary>A permute across two vectors.</summary>
internal readonly unsafe struct Paired<TVector, TLanes> : ILookup<TVector>
    where TVector : unmanaged
    where TLanes : ILanes<TVector>
{
    public static int Reach => 2 * sizeof(TVector) / sizeof(float);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Pick(float* column, TVector slots) => TLanes.PermuteTwo(column, slots);
}

/// <summary>Two smaller lookups and a blend.</summary>
internal readonly unsafe struct Doubled<TVector, TLanes, THalf> : ILookup<TVector>
    where TVector : unmanaged
    where TLanes : ILanes<TVector>
    where THalf : ILookup<TVector>
{
    public static int Reach => 2 * THalf.Reach;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Pick(float* column, TVector slots) =>
        TLanes.IfSlotHas(slots, THalf.Reach, THalf.Pick(column + THalf.Reach, slots), THalf.Pick(column, slots));
}

/// <summary>One load for each lane.</summary>
internal readonly unsafe struct Gathered<TVector, TLanes> : ILookup<TVector>
    where TVector : unmanaged
    where TLanes : ILanes<TVector>
{
    public static int Reach => int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Pick(float* column, TVector slots) => TLanes.Gather(column, slots);
}
