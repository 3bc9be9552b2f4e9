/** The operations that GraphiQL opens with, one to a tab. Each works as it stands on the given project. */
interface Example {
  readonly query: string;
  readonly variables?: string;
}

const PROJECTS = `# Press Ctrl-Enter to run an operation. Each tab holds another example.
# You are signed in as on the page.
query Projects {
  me { name }
  projects(first: 10) {
    nodes { id name revision }
  }
}
`;

const CREATE = `# Run this, then reload: the examples that need a project will be here.
mutation CreateProject {
  createProject(input: { name: "A first project" }) {
    project { id }
  }
}
`;

const SCHEDULE = `query Schedule($project: ID!) {
  project(id: $project) {
    name
    schedule {
      status
      makespan
      finishDate
      criticalChain
      entries { activityId start end startDate }
    }
  }
}
`;

const WHY = `query Why($project: ID!, $activity: ID!) {
  project(id: $project) {
    schedule {
      whyStart(activityId: $activity) { sentence }
      whyNotSooner { proved sentence }
    }
  }
}
`;

const PREVIEW = `# What would a longer activity do? Nothing is changed.
query Preview($project: ID!, $activity: ID!, $duration: Int!) {
  preview(
    projectId: $project
    events: [{ updateActivity: { id: $activity, duration: $duration } }]
  ) {
    status
    makespan
    moves { activityId from to }
    conflict { sentences }
  }
}
`;

const EDIT = `# This does change the project. The page's history can undo it.
mutation Edit($project: ID!, $activity: ID!, $duration: Int!) {
  updateActivity(
    input: { projectId: $project, id: $activity, duration: $duration }
  ) {
    revision
    schedule {
      status
      makespan
      whyMoved { sentence }
    }
  }
}
`;

const FOLLOW = `# Run this, then edit the project on the page.
subscription Follow($project: ID!) {
  scheduleChanged(projectId: $project) {
    schedule {
      revision
      final
      status
      makespan
      moves { activityId from to }
    }
  }
}
`;

export function examplesFor(project?: string, activity?: { id: string; duration: number }): Example[] {
  if (project === undefined) return [{ query: PROJECTS }, { query: CREATE }];
  const example = (query: string, more = {}) => ({ query, variables: JSON.stringify({ project, ...more }, null, 2) });
  const longer = activity && { activity: activity.id, duration: activity.duration + 2 };
  return [
    { query: PROJECTS },
    example(SCHEDULE),
    ...(activity ? [example(WHY, { activity: activity.id }), example(PREVIEW, longer), example(EDIT, longer)] : []),
    example(FOLLOW),
  ];
}
