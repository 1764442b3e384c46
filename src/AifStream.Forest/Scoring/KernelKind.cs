namespace AifStream.Forest;

/// <summary>The code that walks the trees. Every kernel gives the same bits; they differ only in speed.</summary>
public enum KernelKind
{
    /// <summary>The fastest that this processor supports.</summary>
    Auto,

    /// <summary>16 records at a time, on x64 with AVX-512.</summary>
    Avx512,

    /// <summary>8 records at a time, on x64 with AVX2 and FMA.</summary>
    Avx2,

    /// <summary>4 records at a time, on any processor, Arm included.</summary>
    Portable,

    /// <summary>One record at a time: the reference for the others.</summary>
    Scalar,
}
