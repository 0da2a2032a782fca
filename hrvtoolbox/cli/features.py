"""`hrvtoolbox features`"""

from . import options


def command(
    paths: options.Paths,
    labels: options.Labels = None,
    features: options.Features = None,
    out: options.Out = None,
    profile: options.ProfileName = None,
    set_: options.Set = None,
    channel: options.Channel = None,
    jobs: options.Jobs = None,
) -> None:
    """List the features that classifiers learn from: one row an epoch."""
    from ..batch.problems import problems_in
    from ..classifiers.choices import training_profile
    from ..classifiers.output_tables import features_table
    from .inputs import recordings_from
    from .output import finish, output_table
    from .progress import working

    sources, base = recordings_from(paths, profile, set_, out=out, channel=channel)
    chosen = training_profile(base, features=features)
    with working("Measuring", jobs, files=len(sources)) as work:
        table = features_table(sources, labels, chosen, work)
    output_table(table, out, chosen)
    finish(problems_in(table), work)
