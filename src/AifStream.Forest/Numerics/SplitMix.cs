using System.Runtime.CompilerServices;

namespace AifStream.Forest;

/// <summary>
/// The SplitMix64 generator. Unlike <see cref="Random"/>, its sequence cannot change with the runtime.
/// </summary>
internal struct SplitMix(ulong seed)
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    private ulong _state = seed;

    /// <summary>A seed for the numbered part of whatever <paramref name="seed"/> decides.</summary>
    public static ulong Derive(ulong seed, long part) => Mix(Mix(seed) + (Gamma * (ulong)(part + 1)));

    /// <summary>Maps random bits to [0, 1).</summary>
    public static double ToUnit(ulong bits) => (long)(bits >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(_state += Gamma);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUnit() => ToUnit(NextBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextBelow(int limit) => (int)Math.BigMul(NextBits(), (ulong)limit, out _);

    /// <summary>Fills <paramref name="values"/> with standard normal draws, by Marsaglia's polar method.</summary>
    public void FillNormal(Span<double> values)
    {
        for (var i = 0; i < values.Length; i += 2)
        {
            double x, y, square;
            do
            {
                // Both halves of one draw; the half step keeps the point off the origin.
                var bits = NextBits();
                x = ((int)bits + 0.5) * (1.0 / (1L << 31));
                y = ((int)(bits >> 32) + 0.5) * (1.0 / (1L << 31));
                square = (x * x) + (y * y);
            }
            while (square >= 1);

            var stretch = Math.Sqrt(-2 * StableMath.Log(square) / square);
            values[Math.Min(i + 1, values.Length - 1)] = y * stretch;
            values[i] = x * stretch;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
