import type { SavedResolutions } from '../../../src/app/conflicts/forecast-conflicts.ts';
import type { PreparedPlan } from '../../../src/app/prepared-plan.ts';
import type { Draft } from '../../../src/plan/edit/draft.ts';

/** The plan that a draft stands for. It is compiled when first asked for, so that the frame after an edit does not wait. */
export class EditedPlan {
  private compiled: PreparedPlan | undefined;

  constructor(
    private readonly original: PreparedPlan,
    readonly draft: Draft,
    private readonly saved: SavedResolutions,
  ) {}

  get prepared(): PreparedPlan {
    this.compiled ??= this.original.withDraft(this.draft).withResolutions(this.saved);
    return this.compiled;
  }
}
