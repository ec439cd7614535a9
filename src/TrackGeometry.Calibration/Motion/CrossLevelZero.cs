namespace TrackGeometry.Calibration.Motion;

/// <summary>The cross-level zero as a rig's history records it. Processing trusts the zero as far as that record says.</summary>
internal static class CrossLevelZero
{
    public const string Key = "cross_level_zero";

    private const string DeviationKey = Key + "_sd_mm";

    public static bool IsIn(Rig rig) => rig.History.Any(step => step.Figures.ContainsKey(DeviationKey));

    /// <summary>The rig without a zero. Its history keeps the figure under another name.</summary>
    public static Rig Withdrawn(Rig rig) => rig with
    {
        RollOffset = 0,
        History = [.. rig.History.Select(step => step with
        {
            Figures = step.Figures.ToDictionary(figure => figure.Key == DeviationKey ? "withdrawn_" + DeviationKey : figure.Key, figure => figure.Value),
        })],
    };
}
