using System.Runtime.InteropServices;
using AifStream.Forest;

namespace AifStream.Benchmarks;

/// <summary>Prints figures beside their targets, as Markdown, as soon as each is known.</summary>
internal sealed class FigureTable(TextWriter output)
{
    private bool _hasBegun;

    public int Misses { get; private set; }

    public void Begin(string suite)
    {
        if (!_hasBegun)
        {
            output.WriteLine(
                $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, "
                + $"{Environment.ProcessorCount} cores, {KernelChoice.Supported[0]} kernel");
            _hasBegun = true;
        }

        output.WriteLine($"\n## {suite}\n\n| Measure | Result | Target |\n|---|---|---|");
    }

    /// <summary>A figure that has no target.</summary>
    public void Add(string measure, string result) => output.WriteLine($"| {measure} | {result} | |");

    public void Add(string measure, string result, string target, bool isMet)
    {
        Misses += isMet ? 0 : 1;
        output.WriteLine($"| {measure} | {result} | {target}{(isMet ? "" : " **missed**")} |");
    }
}
