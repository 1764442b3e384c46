namespace AifStream.Formats;

/// <summary>
/// The shortest text of a float from 1/8 up to 1, where scores lie. It is what the runtime would write, but
/// quicker: in this range nine decimals are enough, and all the arithmetic fits in 64 bits.
/// </summary>
internal static class ShortFraction
{
    private const int Decimals = 9;
    private const ulong Scale = 1_000_000_000;
    private const ulong LeadingBit = 1 << 23;

    public static bool Covers(float value) => value is >= 0.125f and < 1;

    /// <summary>Writes a value that is covered, and returns the length.</summary>
    public static int Write(float value, Span<byte> text)
    {
        // The value is quarters >> shift, and what lies less than half a step away reads back as it.
        var bits = BitConverter.SingleToUInt32Bits(value);
        var mantissa = (bits & (LeadingBit - 1)) | LeadingBit;
        var (quarters, shift) = (4 * mantissa, 152 - (int)(bits >> 23));
        var lowest = (((quarters - (mantissa == LeadingBit ? 1UL : 2UL)) * Scale) >> shift) + 1;
        var highest = ((quarters + 2) * Scale) >> shift;
        var (decimals, scale) = (Decimals, Scale);
        while ((lowest + 9) / 10 <= highest / 10)
        {
            (lowest, highest, decimals, scale) = ((lowest + 9) / 10, highest / 10, decimals - 1, scale / 10);
        }

        // Halfway goes to the even digit.
        var exact = quarters * scale;
        var digits = (exact + (1UL << (shift - 1)) - 1 + ((exact >> shift) & 1)) >> shift;
        digits = Math.Clamp(digits, lowest, highest);
        (text[0], text[1]) = ((byte)'0', (byte)'.');
        for (var place = decimals + 1; place > 1; place--, digits /= 10)
        {
            text[place] = (byte)('0' + (digits % 10));
        }

        return decimals + 2;
    }
}
