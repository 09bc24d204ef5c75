/** The project is served twice, below the IDE's own address. Only a task's modules can import Node's. */
export const PREVIEW = `${import.meta.env.BASE_URL}preview/`;
export const TASKS = `${import.meta.env.BASE_URL}tasks/`;
