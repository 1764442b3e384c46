using System.Runtime.CompilerServices;

namespace AifStream.Forest;

/// <summary>
/// Logarithm and exponential from IEEE arithmetic alone. <see cref="Math.Log(double)"/> calls the platform's C library,
/// whose last bit may differ from one base image to the next, and one different bit can flip a flag.
/// </summary>
internal static class StableMath
{
    public const double Ln2 = 0.6931471805599453;

    private const long SqrtHalfBits = 0x3FE6A09E667F3BCD;

    /// <summary>The natural logarithm of a positive, normal number, to about 13 digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        var exponent = (bits - SqrtHalfBits) >> 52;
        var mantissa = BitConverter.Int64BitsToDouble(bits - (exponent << 52));

        // ln m = 2 artanh((m - 1) / (m + 1)), a series in odd powers.
        var t = (mantissa - 1) / (mantissa + 1);
        var t2 = t * t;
        var t4 = t2 * t2;
        var low = 1 + (t2 * (1.0 / 3)) + (t4 * ((1.0 / 5) + (t2 * (1.0 / 7))));
        var high = (1.0 / 9) + (t2 * (1.0 / 11)) + (t4 * ((1.0 / 13) + (t2 * (1.0 / 15))));
        return (2 * t * (low + (t4 * t4 * high))) + (exponent * Ln2);
    }

    /// <summary>Two to a power, to about 12 digits. Powers beyond ±1000 count as ±1000.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp2(double power)
    {
        power = Math.Clamp(power, -1000, 1000);
        var whole = Math.Round(power);
        var x = (power - whole) * Ln2;
        var x2 = x * x;
        var x4 = x2 * x2;
        var low = 1 + x + (x2 * ((1.0 / 2) + (x * (1.0 / 6))));
        var middle = (1.0 / 24) + (x * (1.0 / 120)) + (x2 * ((1.0 / 720) + (x * (1.0 / 5040))));
        var high = (1.0 / 40320) + (x * (1.0 / 362880)) + (x2 * (1.0 / 3628800));
        return (low + (x4 * (middle + (x4 * high)))) * BitConverter.Int64BitsToDouble(((long)whole + 1023) << 52);
    }

    public static double Exp(double power) => Exp2(power / Ln2);
}
