namespace TrackGeometry;

/// <summary>How far one named stage of a long job has come, from 0 to 1.</summary>
internal readonly record struct StageProgress(string Stage, double Fraction);
