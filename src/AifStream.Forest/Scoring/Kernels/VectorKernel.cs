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
    private const int SideRow = 3 * RecordTile.Stride;
    private const int FeatureRows = RecordTile.StateRows * RecordTile.Stride;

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
        else if (level.Slots <= Width)
        {
            Descend<Permuted<TVector, TLanes>>(level, rangeAware, rows, count);
        }
        else if (level.Slots <= 2 * Width)
        {
            Descend<Paired<TVector, TLanes>>(level, rangeAware, rows, count);
        }
        else if (level.Slots <= 4 * Width)
        {
            Descend<Doubled<TVector, TLanes, Paired<TVector, TLanes>>>(level, rangeAware, rows, count);
        }
        else
        {
            Descend<Doubled<TVector, TLanes, Doubled<TVector, TLanes, Paired<TVector, TLanes>>>>(
                level, rangeAware, rows, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Descend<TLookup>(TreeLevel level, bool rangeAware, float* rows, int count)
        where TLookup : ILookup<TVector>
    {
        nint slots = level.Slots;
        var features = level.Features;
        var lanes = rows;
        fixed (float* table = level.Table)
        {
            // Four vectors share each load of a column, and hide each other's latency. Their sides wait in the tile.
            for (; lanes + (3 * Width) < rows + count; lanes += 4 * Width)
            {
                var at = (TVector*)(lanes + SlotRow);
                TVector at0 = at[0], at1 = at[1], at2 = at[2], at3 = at[3];
                var column = table + (TreeLevel.BiasColumn * slots);
                TVector side0 = TLookup.Pick(column, at0), side1 = TLookup.Pick(column, at1);
                TVector side2 = TLookup.Pick(column, at2), side3 = TLookup.Pick(column, at3);
                column = table + (TreeLevel.NormalColumn * slots);
                foreach (var feature in features)
                {
                    var values = (TVector*)(lanes + FeatureRows + ((nint)feature * RecordTile.Stride));
                    side0 = TLanes.MultiplyAdd(TLookup.Pick(column, at0), values[0], side0);
                    side1 = TLanes.MultiplyAdd(TLookup.Pick(column, at1), values[1], side1);
                    side2 = TLanes.MultiplyAdd(TLookup.Pick(column, at2), values[2], side2);
                    side3 = TLanes.MultiplyAdd(TLookup.Pick(column, at3), values[3], side3);
                    column += slots;
                }

                var sides = (TVector*)(lanes + SideRow);
                (sides[0], sides[1], sides[2], sides[3]) = (side0, side1, side2, side3);
            }

            for (; lanes < rows + count; lanes += Width)
            {
                var at = *(TVector*)(lanes + SlotRow);
                var side = TLookup.Pick(table + (TreeLevel.BiasColumn * slots), at);
                for (var i = 0; i < features.Length; i++)
                {
                    var values = *(TVector*)(lanes + FeatureRows + ((nint)features[i] * RecordTile.Stride));
                    side = TLanes.MultiplyAdd(
                        TLookup.Pick(table + ((TreeLevel.NormalColumn + i) * slots), at), values, side);
                }

                *(TVector*)(lanes + SideRow) = side;
            }

            Step<TLookup>(table, slots, rangeAware, rows, count);
        }
    }

    /// <summary>Takes each record along the edge that its side chose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Step<TLookup>(float* table, nint slots, bool rangeAware, float* rows, int count)
        where TLookup : ILookup<TVector>
    {
        for (var lanes = rows; lanes < rows + count; lanes += Width)
        {
            var at = *(TVector*)(lanes + SlotRow);
            var side = *(TVector*)(lanes + SideRow);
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
}
