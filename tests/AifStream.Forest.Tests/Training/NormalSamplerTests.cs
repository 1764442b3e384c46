using AifStream.Tests;

namespace AifStream.Forest.Tests;

public sealed class NormalSamplerTests
{
    public static TheoryData<double[][]> Matrices =>
    [
        new double[][] { [1, 0, 0], [0, 0.05, 0], [0, 0, 0.3] },
        new double[][] { [2, 0.9, -0.3], [0.9, 1, 0], [-0.3, 0, 0.5] },
        new double[][] { [1, 1, 0], [1, 1, 0], [0, 0, 0] },
    ];

    [Theory]
    [MemberData(nameof(Matrices))]
    public void Normals_have_the_covariance_that_was_given(double[][] matrix)
    {
        var model = SensitivityModel.Create(new() { Covariance = matrix }, Noise.Features(3));
        var normals = Draw(model, null);
        var scale = model.Components[0].Covariance(0, 0) / matrix[0][0];

        foreach (var (row, column) in Enumerable.Range(0, 9).Select(i => Math.DivRem(i, 3)))
        {
            Assert.Equal(scale * matrix[row][column], normals.Average(normal => normal[row] * normal[column]), 0.02);
        }
    }

    [Fact]
    public void Mixture_components_come_at_their_weights()
    {
        MixtureOptions[] parts =
            [new() { Weight = 3, Features = Muted("f0") }, new() { Weight = 1, Features = Muted("f1") }];

        var normals = Draw(SensitivityModel.Create(new() { Mixture = parts }, Noise.Features(2)), null);

        Assert.Equal(0.75, normals.Average(normal => normal[0] == 0 ? 1 : 0), 0.01);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Level_k_keeps_k_plus_one_of_the_heeded_features_evenly(int level)
    {
        var normals = Draw(SensitivityModel.Create(new() { Features = Muted("f5") }, Noise.Features(6)), level);

        Assert.Equal([level + 1], normals.Select(normal => normal.Count(weight => weight != 0)).Distinct());
        Assert.All(
            Enumerable.Range(0, 5),
            i => Assert.Equal((level + 1) / 5.0, normals.Average(normal => normal[i] != 0 ? 1 : 0), 0.01));
    }

    private static Dictionary<string, double> Muted(string feature) => new() { [feature] = 0 };

    private static List<double[]> Draw(SensitivityModel model, int? level)
    {
        var (sampler, random) = (new NormalSampler(model, level), new SplitMix(1));
        var (features, weights) = (new int[model.Features.Count], new float[model.Features.Count]);
        List<double[]> normals = [];
        while (normals.Count < 50_000)
        {
            normals.Add(new double[features.Length]);
            foreach (var i in Enumerable.Range(0, sampler.Draw(features, weights, ref random)))
            {
                normals[^1][features[i]] = weights[i];
            }
        }

        return normals;
    }
}
