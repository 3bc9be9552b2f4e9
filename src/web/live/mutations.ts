/** The three ways in which the page makes a revision. */
import { graphql } from '../api/graphql';

export const ApplyEvents = graphql(`
  mutation ApplyEvents($input: ApplyEventsInput!) {
    edit: applyEvents(input: $input) {
      revision
    }
  }
`);

export const UndoRevision = graphql(`
  mutation UndoRevision($input: UndoRevisionInput!) {
    edit: undoRevision(input: $input) {
      revision
    }
  }
`);

export const ApplyRepair = graphql(`
  mutation ApplyRepair($input: ApplyRepairInput!) {
    edit: applyRepair(input: $input) {
      revision
    }
  }
`);
