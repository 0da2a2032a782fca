"""`hrvtoolbox compare-models`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from . import options


class Plot(StrEnum):
    TABLE = "table"
    ROC = "roc"
    SUBJECTS = "subjects"


def command(
    paths: options.Paths,
    labels: options.Labels = None,
    features: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LIST",
            help="One choice of feature sets, such as weighted,hrv. May be repeated. "
            "By default each set alone, those of the two recipes, and all five.",
        ),
    ] = None,
    recipe: options.Recipe = None,
    positive: options.Positive = None,
    split: options.Split = None,
    out: options.Out = None,
    by_subject: Annotated[
        Path | None,
        options.output_file(*options.TABLE_ENDINGS, help="Write each subject's results for every row."),
    ] = None,
    figure: options.Figure = None,
    plot: Annotated[
        Plot, typer.Option(help="What --figure draws: the table, the ROC curves, or accuracy by subject.")
    ] = Plot.TABLE,
    profile: options.ProfileName = None,
    set_: options.Set = None,
    channel: options.Channel = None,
    jobs: options.Jobs = None,
) -> None:
    """Test every model on several feature sets: one row each."""
    from ..classifiers.choices import training_profile
    from ..classifiers.model_ranking import rank_models
    from .inputs import recordings_from
    from .output import finish, output_figure, output_table, say
    from .progress import working

    sources, base = recordings_from(paths, profile, set_, out=out, channel=channel)
    options.check_labels(labels, any(source.sections for source in sources))
    if by_subject:
        recordings_from(paths, profile, set_, out=by_subject)  # Refuses to write over a recording.
    chosen = training_profile(base, recipe=recipe, positive=positive, split=split)
    choices = [training_profile(chosen, features=choice).training.sets for choice in features or ()]
    with working("Comparing (%)", jobs, files=len(sources), keep_finished=False) as work:
        compared = rank_models(sources, labels, chosen, work, choices)

    output_table(compared.table, out, chosen)
    say(*compared.notes)
    if by_subject:
        output_table(compared.subjects, by_subject, chosen)
    if figure:
        from ..figures.classification import COMPARISON_CHARTS

        output_figure(figure, chosen, COMPARISON_CHARTS[plot], compared)
    finish(compared.left_out)
