namespace AifStream.Formats;

/// <summary>Recognises what stands under a column's name and is not a value: a unit, or a rule.</summary>
internal static class UnitNames
{
    private static readonly string[] Common =
    [
        .. "s ms sec min h m mm cm km in ft g kg t lb l ml C F K degC degF Pa kPa MPa hPa bar mbar psi V mV kV".Split(),
        .. "Volts A mA Amps W kW MW kWh MWh Hz kHz rpm N Nm ppm pH dB gpm lpm USD EUR pcs count unit units".Split(),
    ];

    public static bool IsUnit(ReadOnlySpan<byte> cell) => !Cell.IsGap(cell)
        && (cell is [(byte)'[', .., (byte)']'] or [(byte)'(', .., (byte)')'] || IsRule(cell)
            || (cell is [not (>= (byte)'0' and <= (byte)'9' or (byte)'#'), ..] && HasUnitSign(cell))
            || Common.Contains(DisplayText.Of(cell)));

    public static bool IsRule(ReadOnlySpan<byte> cell) => !cell.IsEmpty && !cell.ContainsAnyExcept("-=+:"u8);

    private static bool HasUnitSign(ReadOnlySpan<byte> cell) =>
        cell.ContainsAny("%/"u8) || cell.IndexOf("°"u8) >= 0 || cell.IndexOf("µ"u8) >= 0;
}
