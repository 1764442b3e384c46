using AifStream.Forest;
using BenchmarkDotNet.Attributes;

namespace AifStream.Benchmarks;

/// <summary>100 trees of 256 on one core, through the public API, so that scaling is counted too.</summary>
public class ForestBenchmarks
{
    public const int Rows = 4096;

    private readonly double[] _scores = new double[Rows];
    private double[] _rows = [];
    private AnisotropicForest? _forest;

    public static IEnumerable<ForestCase> Cases => ForestCase.All;

    [ParamsSource(nameof(Cases))]
    public ForestCase Case { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _rows = Noise.Rows(Rows, Case.Width);
        _forest = Fit();
    }

    [Benchmark]
    public void Run()
    {
        if (Case.IsFit)
        {
            _forest = Fit();
        }
        else
        {
            _forest?.Score(_rows, _scores);
        }
    }

    private AnisotropicForest Fit() => AnisotropicForest.Fit(
        _rows,
        Noise.Features(Case.Width),
        new() { Kernel = Case.Kernel, Scoring = Case.Scoring, ExtensionLevel = Case.ExtensionLevel });
}
