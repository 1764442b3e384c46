using System.Runtime.CompilerServices;
using csFastFloat;

namespace AifStream.Formats;

/// <summary>Reads numbers as programs write them (<c>-12.5e3</c>) to the nearest double, for every format.</summary>
internal static class PlainNumber
{
    private const int MostExactDigits = 15;

    private static readonly double[] PowersOfTen =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool TryParse(ReadOnlySpan<byte> text, out double value) =>
        Read(text, 0, out value) == text.Length;

    /// <summary>Reads the number that starts at <paramref name="start"/>. Returns where it ends, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> text, int start, out double value)
    {
        var negative = (uint)start < (uint)text.Length && text[start] == '-';
        var first = start + (negative ? 1 : 0);
        var digits = 0UL;
        var end = ReadDigits(text, first, ref digits);
        var (count, decimals) = (end - first, 0);
        if ((uint)end < (uint)text.Length && text[end] == '.')
        {
            var point = end;
            end = ReadDigits(text, point + 1, ref digits);
            decimals = end - point - 1;
            count += decimals;
        }

        if ((uint)(count - 1) >= MostExactDigits || ((uint)end < (uint)text.Length && (text[end] | 0x20) == 'e'))
        {
            value = 0;
            return count == 0 ? -1 : ReadLong(text, start, end, out value);
        }

        // Both operands are exact, so the one division rounds correctly.
        var size = BitConverter.DoubleToUInt64Bits((long)digits / PowersOfTen[decimals]);
        value = BitConverter.UInt64BitsToDouble(size | ((negative ? 1UL : 0UL) << 63));
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<byte> text, int at, ref ulong digits)
    {
        while ((uint)at < (uint)text.Length && (uint)(text[at] - '0') is <= 9 and var digit)
        {
            digits = (digits * 10) + digit;
            at++;
        }

        return at;
    }

    private static int ReadLong(ReadOnlySpan<byte> text, int start, int end, out double value)
    {
        value = 0;
        if (end < text.Length && (text[end] | 0x20) == 'e')
        {
            var exponent = end + (text[(end + 1)..] is [(byte)'+' or (byte)'-', ..] ? 2 : 1);
            var ignored = 0UL;
            end = ReadDigits(text, exponent, ref ignored);
            if (end == exponent)
            {
                return -1;
            }
        }

        return FastDoubleParser.TryParseDouble(text[start..end], out value) ? end : -1;
    }
}
