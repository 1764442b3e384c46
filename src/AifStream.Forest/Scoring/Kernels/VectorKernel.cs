using System.Runtime.CompilerServices;

namespace AifStream.Forest;

/// <summary>
/// <see cref="ScalarKernel"/> with a record in each lane. A whole tile passes one level before the next, so the
/// level stays in cache and the records' chains of multiply-adds overlap.
/// </summary>
internal sealed unsafe class VectorKernel<TVector, TLanes> : IScoringKernel
    where TVector : unmanaged
    where TLanes : ILanes<TVector>
{
    private const int SlotRow = RecordTile.Stride;
    private const int SurvivalRow = 2 * RecordTile.Stride;
    private const int FeatureRows = 3 * RecordTile.Stride;

    private static int Width => sizeof(TVector) / sizeof(float);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPathLengths(ReadOnlySpan<Tree> trees, ScoringMethod method, RecordTile tile)
    {
        var rows = tile.Rows;
        var rangeAware = method == ScoringMethod.RangeAware;
        var roots = TLanes.ToSlots(TLanes.Broadcast(TreeLevel.RootSlot));
        foreach (var tree in trees)
        {
            for (var record = 0; record < tile.Count; record += Width)
            {
                *(TVector*)(rows + SlotRow + record) = roots;
                *(TVector*)(rows + SurvivalRow + record) = TLanes.Broadcast(1);
            }

            foreach (var level in tree.Levels)
            {
                Descend(level, rangeAware, rows, tile.Count);
            }
        }

        GC.KeepAlive(tile);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Descend(TreeLevel level, bool rangeAware, float* rows, int count)
    {
        if (level.Slots > TLanes.BlendReach)
        {
            Descend<Gathered<TVector, TLanes>>(level, rangeAware, rows, count);
        }
        else if (level.Slots <= TLanes.PermuteReach)
        {
            Descend<Permuted<TVector, TLanes>>(level, rangeAware, rows, count);
        }
        else if (level.Slots <= 2 * TLanes.PermuteReach)
        {
            Descend<Doubled<TVector, TLanes, Permuted<TVector, TLanes>>>(level, rangeAware, rows, count);
        }
        else
        {
            Descend<Doubled<TVector, TLanes, Doubled<TVector, TLanes, Permuted<TVector, TLanes>>>>(
                level, rangeAware, rows, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Descend<TLookup>(TreeLevel level, bool rangeAware, float* rows, int count)
        where TLookup : ILookup<TVector>
    {
        nint slots = level.Slots;
        var features = level.Features;
        fixed (float* table = level.Table)
        {
            // Two vectors at a time, or wide records would wait on one long chain of multiply-adds.
            for (var lanes = rows; lanes < rows + count; lanes += 2 * Width)
            {
                var firstSlots = *(TVector*)(lanes + SlotRow);
                var secondSlots = lanes + Width < rows + count ? *(TVector*)(lanes + SlotRow + Width) : default;
                var first = TLookup.Pick(table + (TreeLevel.BiasColumn * slots), firstSlots);
                var second = TLookup.Pick(table + (TreeLevel.BiasColumn * slots), secondSlots);
                var normal = table + (TreeLevel.NormalColumn * slots);
                foreach (var feature in features)
                {
                    var values = (TVector*)(lanes + FeatureRows + ((nint)feature * RecordTile.Stride));
                    first = TLanes.MultiplyAdd(TLookup.Pick(normal, firstSlots), values[0], first);
                    second = TLanes.MultiplyAdd(TLookup.Pick(normal, secondSlots), values[1], second);
                    normal += slots;
                }

                Step<TLookup>(table, slots, rangeAware, lanes, firstSlots, first);
                Step<TLookup>(table, slots, rangeAware, lanes + Width, secondSlots, second);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<TLookup>(float* table, nint slots, bool rangeAware, float* lanes, TVector at, TVector side)
        where TLookup : ILookup<TVector>
    {
        var survival = *(TVector*)(lanes + SurvivalRow);
        if (rangeAware)
        {
            var low = TLookup.Pick(table + (TreeLevel.LowColumn * slots), at);
            var high = TLookup.Pick(table + (TreeLevel.HighColumn * slots), at);
            var stretched = TLanes.Subtract(TLanes.Max(high, side), TLanes.Min(low, side));
            survival = TLanes.Multiply(survival, TLanes.Divide(TLanes.Subtract(high, low), stretched));
            *(TVector*)(lanes + SurvivalRow) = survival;
        }

        var edge = TLanes.IfPositive(
            side,
            TLookup.Pick(table + (TreeLevel.RightColumn * slots), at),
            TLookup.Pick(table + (TreeLevel.LeftColumn * slots), at));
        var length = TLanes.IfPositive(edge, TLanes.Broadcast(1), TLanes.Subtract(default, edge));
        *(TVector*)lanes = TLanes.MultiplyAdd(survival, length, *(TVector*)lanes);
        *(TVector*)(lanes + SlotRow) = TLanes.ToSlots(TLanes.Max(edge, default));
    }
}
