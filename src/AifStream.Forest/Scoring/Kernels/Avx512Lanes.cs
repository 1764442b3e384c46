using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace AifStream.Forest;

/// <summary>16 lanes, on x64 with AVX-512.</summary>
internal readonly unsafe struct Avx512Lanes : ILanes<Floats>
{
    public static int BlendReach => 128;

    public static Floats Broadcast(float value) => Vector512.Create(value);

    public static Floats Subtract(Floats left, Floats right) => left - right;

    public static Floats Multiply(Floats left, Floats right) => left * right;

    public static Floats Divide(Floats left, Floats right) => left / right;

    public static Floats MultiplyAdd(Floats left, Floats right, Floats addend) =>
        Vector512.FusedMultiplyAdd(left, right, addend);

    public static Floats Min(Floats left, Floats right) => Vector512.MinNative(left, right);

    public static Floats Max(Floats left, Floats right) => Vector512.MaxNative(left, right);

    public static Floats ToSlots(Floats wholes) => Vector512.ConvertToInt32Native(wholes).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats IfPositive(Floats test, Floats then, Floats otherwise) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(test, Floats.Zero), then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats IfSlotHas(Floats slots, int bit, Floats then, Floats otherwise) => Vector512.ConditionalSelect(
        Vector512.Equals(slots.AsInt32() & Vector512.Create(bit), Vector512<int>.Zero).AsSingle(), otherwise, then);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Permute(float* column, Floats slots) =>
        Avx512F.PermuteVar16x32(Vector512.Load(column), slots.AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats PermuteTwo(float* column, Floats slots) =>
        Avx512F.PermuteVar16x32x2(Vector512.Load(column), slots.AsInt32(), Vector512.Load(column + 16));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Gather(float* column, Floats slots) =>
        Vector512.Create(Avx2Lanes.Gather(column, slots.GetLower()), Avx2Lanes.Gather(column, slots.GetUpper()));
}
