using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace AifStream.Forest;

/// <summary>4 lanes, in operations that the runtime maps to any processor.</summary>
internal readonly unsafe struct PortableLanes : ILanes<Floats>
{
    public static int BlendReach => 8;

    public static Floats Broadcast(float value) => Vector128.Create(value);

    public static Floats Subtract(Floats left, Floats right) => left - right;

    public static Floats Multiply(Floats left, Floats right) => left * right;

    public static Floats Divide(Floats left, Floats right) => left / right;

    public static Floats MultiplyAdd(Floats left, Floats right, Floats addend) =>
        Vector128.FusedMultiplyAdd(left, right, addend);

    public static Floats Min(Floats left, Floats right) => Vector128.MinNative(left, right);

    public static Floats Max(Floats left, Floats right) => Vector128.MaxNative(left, right);

    public static Floats ToSlots(Floats wholes) => Vector128.ConvertToInt32Native(wholes).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats IfPositive(Floats test, Floats then, Floats otherwise) =>
        Vector128.ConditionalSelect(Vector128.GreaterThan(test, Floats.Zero), then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats IfSlotHas(Floats slots, int bit, Floats then, Floats otherwise) => Vector128.ConditionalSelect(
        Vector128.Equals(slots.AsInt32() & Vector128.Create(bit), Vector128<int>.Zero).AsSingle(), otherwise, then);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Permute(float* column, Floats slots) =>
        Vector128.ShuffleNative(Vector128.Load(column), slots.AsInt32() & Vector128.Create(3));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats PermuteTwo(float* column, Floats slots) =>
        IfSlotHas(slots, 4, Permute(column + 4, slots), Permute(column, slots));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Gather(float* column, Floats slots)
    {
        var at = slots.AsUInt32();
        return Vector128.Create(column[at[0]], column[at[1]], column[at[2]], column[at[3]]);
    }
}
