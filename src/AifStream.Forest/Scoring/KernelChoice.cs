using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace AifStream.Forest;

/// <summary>Picks the scoring kernel for this processor.</summary>
public static class KernelChoice
{
    /// <summary>The kernels that this processor can run, fastest first.</summary>
    public static IReadOnlyList<KernelKind> Supported { get; } =
    [
        .. Avx512F.IsSupported ? [KernelKind.Avx512] : Array.Empty<KernelKind>(),
        .. Avx2.IsSupported && Fma.IsSupported ? [KernelKind.Avx2] : Array.Empty<KernelKind>(),
        KernelKind.Portable,
        KernelKind.Scalar,
    ];

    /// <summary>The kernel that <paramref name="wanted"/> stands for here.</summary>
    /// <exception cref="SettingsException">This processor cannot run it.</exception>
    public static KernelKind Resolve(KernelKind wanted)
    {
        SettingsException.ThrowIfAny(Validate(wanted));
        return wanted == KernelKind.Auto ? Supported[0] : wanted;
    }

    internal static IEnumerable<SettingError> Validate(KernelKind wanted) =>
        wanted == KernelKind.Auto || Supported.Contains(wanted)
            ? []
            : [new("Forest:Kernel", $"this processor cannot run {wanted}. Use Auto, {string.Join(", ", Supported)}.")];

    internal static IScoringKernel Create(KernelKind wanted) => Resolve(wanted) switch
    {
        KernelKind.Avx512 => new VectorKernel<Vector512<float>, Avx512Lanes>(),
        KernelKind.Avx2 => new VectorKernel<Vector256<float>, Avx2Lanes>(),
        KernelKind.Portable => new VectorKernel<Vector128<float>, PortableLanes>(),
        _ => new ScalarKernel(),
    };
}
