namespace AifStream.Worker.Demo;

/// <summary>A way for a simulated pump to go wrong.</summary>
/// <param name="Name">What a mechanic would call it.</param>
/// <param name="Shift">How far it moves each of <see cref="PumpFleet.Features"/>, in usual spreads.</param>
internal sealed record PumpFault(string Name, IReadOnlyList<double> Shift)
{
    public static IReadOnlyList<PumpFault> All { get; } =
    [
        new("a worn bearing", [3, 12, 0, 0]),
        new("a leak", [0, 0, -14, -3]),
        new("a failed cooling fan", [15, 0, 0, 0]),
        new("a jammed impeller", [0, 4, -5, 16]),
    ];
}
