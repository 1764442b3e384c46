using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace AifStream.Forest;

/// <summary>8 lanes, on x64 with AVX2 and FMA.</summary>
internal readonly unsafe struct Avx2Lanes : ILanes<Floats>
{
    public static int BlendReach => 32;

    public static Floats Broadcast(float value) => Vector256.Create(value);

    public static Floats Subtract(Floats left, Floats right) => left - right;

    public static Floats Multiply(Floats left, Floats right) => left * right;

    public static Floats Divide(Floats left, Floats right) => left / right;

    public static Floats MultiplyAdd(Floats left, Floats right, Floats addend) =>
        Vector256.FusedMultiplyAdd(left, right, addend);

    public static Floats Min(Floats left, Floats right) => Vector256.MinNative(left, right);

    public static Floats Max(Floats left, Floats right) => Vector256.MaxNative(left, right);

    public static Floats ToSlots(Floats wholes) => Vector256.ConvertToInt32Native(wholes).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats IfPositive(Floats test, Floats then, Floats otherwise) =>
        Vector256.ConditionalSelect(Vector256.GreaterThan(test, Floats.Zero), then, otherwise);

    // A blend looks only at the sign, so the bit is shifted there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats IfSlotHas(Floats slots, int bit, Floats then, Floats otherwise) =>
        Avx.BlendVariable(otherwise, then, (slots.AsInt32() << BitOperations.LeadingZeroCount((uint)bit)).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Permute(float* column, Floats slots) =>
        Avx2.PermuteVar8x32(Vector256.Load(column), slots.AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats PermuteTwo(float* column, Floats slots) =>
        IfSlotHas(slots, 8, Permute(column + 8, slots), Permute(column, slots));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Gather(float* column, Floats slots) =>
        Avx2.GatherVector256(column, slots.AsInt32(), sizeof(float));
}
