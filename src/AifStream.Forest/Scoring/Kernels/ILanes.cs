namespace AifStream.Forest;

/// <summary>What one instruction set contributes to <see cref="VectorKernel{TVector, TLanes}"/>.</summary>
/// <typeparam name="TVector">A vector of floats. Slot numbers travel in it too, as the bits of integers.</typeparam>
internal unsafe interface ILanes<TVector>
    where TVector : unmanaged
{
    /// <summary>The most slots for which permutes and blends beat <see cref="Gather"/>.</summary>
    static abstract int BlendReach { get; }

    static abstract TVector Broadcast(float value);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    static abstract TVector Divide(TVector left, TVector right);

    /// <summary>Fused: rounds once.</summary>
    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);

    static abstract TVector Min(TVector left, TVector right);

    static abstract TVector Max(TVector left, TVector right);

    static abstract TVector IfPositive(TVector test, TVector then, TVector otherwise);

    /// <summary>Turns whole floats into slot numbers.</summary>
    static abstract TVector ToSlots(TVector wholes);

    /// <summary>Chooses by one bit of each slot number; <paramref name="bit"/> is a power of two.</summary>
    static abstract TVector IfSlotHas(TVector slots, int bit, TVector then, TVector otherwise);

    /// <summary>Each lane's value among one vector of a column, by the low bits of its slot.</summary>
    static abstract TVector Permute(float* column, TVector slots);

    /// <summary>Each lane's value among two vectors of a column, by the low bits of its slot.</summary>
    static abstract TVector PermuteTwo(float* column, TVector slots);

    /// <summary>Each lane's value of a column of any length.</summary>
    static abstract TVector Gather(float* column, TVector slots);
}
